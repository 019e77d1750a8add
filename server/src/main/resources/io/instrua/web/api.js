// Asks the server.

export async function get(name, parameters = {}, patience = 20_000) {
  // The origin leaves out a user and password in the page's address, which fetch refuses.
  const url = new URL(`api/${name}`, location.origin + location.pathname);
  url.search = new URLSearchParams(parameters);
  const response = await fetch(url, { signal: AbortSignal.timeout(patience) });
  if (!response.ok) throw new Error((await response.text()).trim());
  return response.json();
}

/**
 * Keeps one answer fresh, for as long as `tick` is called. After `restart` it asks again at once,
 * and drops any answer to the earlier question.
 */
export function refresher({ ask, period, show, fail }) {
  let due = 0;
  let question = 0;
  async function tick() {
    if (performance.now() < due) return;
    due = Infinity;
    const asked = ++question;
    try {
      const answer = await ask();
      if (asked !== question) return;
      show(answer);
      due = performance.now() + period();
    } catch (error) {
      if (asked !== question) return;
      fail(error);
      due = performance.now() + 3000;
    }
  }
  return {
    tick,
    restart() {
      due = 0;
      tick();
    },
  };
}
