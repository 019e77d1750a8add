// What every chart shares: its size, its axes and the colours of the theme.
import uPlot from "./uplot.js";

const darkness = matchMedia("(prefers-color-scheme: dark)");

export const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

export function axis(more) {
  return {
    stroke: () => colour("muted"),
    font: `11px ${getComputedStyle(document.body).fontFamily}`,
    grid: { stroke: () => colour("grid"), width: 1 },
    ticks: { show: false },
    gap: 6,
    ...more,
  };
}

export const numberAxis = (more) =>
  axis({
    size: (_, labels) => 14 + 7 * Math.max(3, ...(labels ?? []).map((label) => label.length)),
    space: 28,
    values: (_, splits) => splits.map(String),
    ...more,
  });

/** Fills the plot's height between two x values. */
export function shade(plot, from, to, fill) {
  const { ctx, bbox } = plot;
  const [left, right] = [from, to].map((x) =>
    Math.min(Math.max(plot.valToPos(x, "x", true), bbox.left), bbox.left + bbox.width),
  );
  ctx.save();
  ctx.fillStyle = colour(fill);
  ctx.fillRect(left, bbox.top, Math.max(right - left, 2), bbox.height);
  ctx.restore();
}

/** A uPlot that fills `box`, whose size the style sheet gives. It ends when the box is removed. */
export function plotIn(box, options, data) {
  const size = () => ({ width: box.clientWidth, height: box.clientHeight });
  const plot = new uPlot(
    { ...size(), padding: [8, 10, 0, 0], legend: { show: false }, ...options },
    data,
    box,
  );
  const repaint = () => plot.redraw(false);
  const observer = new ResizeObserver(() => {
    if (box.isConnected) {
      if (box.clientWidth) plot.setSize(size());
      return;
    }
    observer.disconnect();
    darkness.removeEventListener("change", repaint);
    plot.destroy();
  });
  observer.observe(box);
  darkness.addEventListener("change", repaint);
  return plot;
}
