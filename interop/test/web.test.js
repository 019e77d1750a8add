// The status page in Chromium, on the demo and on an instrument that answers with HTML.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { launchBrowser } from "./browser.js";
import { connect, demo, instrua, scratch, until } from "./support.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const PROGRAM =
  "Name,CYCLE\nTemperature,Time,Ramp,Repeat from,Cycles\n-10,0:30,on,,\n80,1:00,on,1,5\n";

const data = scratch();
const problems = [];
let server, browser, page, address, ua, babbler;

const texts = (selector) => page.$$eval(selector, (all) => all.map((each) => each.textContent));
const see = (selector, pattern) =>
  until(async () => (await texts(selector)).some((text) => pattern.test(text)));
const card = (name) => `[data-instrument="${name}"]:not(.waiting)`;

before(async () => {
  [server, browser] = await Promise.all([demo(data), launchBrowser()]);
  address = server.output().match(/Status page: (\S+)\n[^]*Ready/)[1];
  ua = await connect(server.url, { applicationName: "<img>", applicationUri: "urn:example:hmi" });
  page = await browser.newPage();
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on(
    "request",
    (request) => request.url().startsWith(address) || problems.push(request.url()),
  );
  await page.setViewport({ width: 1440, height: 1200 });
  await page.goto(address);
});

after(async () => {
  babbler?.close();
  await browser?.close();
  await server?.stop("SIGKILL");
});

test("values, lamps, a trend and events appear, and follow the instruments", async () => {
  await see(`${card("Chamber1")} .readout .value[data-quality=good]`, /^\d+\.\d°C/);
  await see(".title", /4 of 4 instruments healthy/);
  await page.waitForSelector(`${card("Chamber1")} .trend canvas`);
  await page.waitForSelector(".timeline li");
  assert.equal((await texts(`${card("Interlock1")} .lamp`)).length, 60);

  const lamp = `.lamp[href="#/Box1/DO3.State"]`;
  await page.waitForSelector(`${lamp}[data-state=off]`);
  assert.ok((await ua.write("Box1.DO3.State", "Boolean", true)).isGood());
  await page.waitForSelector(`${lamp}[data-state=on][data-quality=good]`);
  await ua.call("Chamber1.StoredPrograms.Write", ["UInt16", 1], ["String", PROGRAM]);
});

test("a trend has a gap at each hole but the wait for its first value", async () => {
  const drawn = await page.evaluate(async () => {
    const { toSeries } = await import("./trend.js");
    const column = { min: 1, max: 1, last: 1, hole: true };
    return toSeries({ from: 0, step: 1000, traces: [[null, column, column]] }, false).data[1];
  });
  assert.deepEqual(drawn, [null, null, null, 1, 1, 1, 1, 1, null]);
});

test("a search copies a NodeId", async () => {
  await browser
    .defaultBrowserContext()
    .overridePermissions(address, ["clipboard-read", "clipboard-sanitized-write"]);
  await page.keyboard.type("/hutch door");
  await page.keyboard.press("Enter");
  await see("#toast", /^Copied/);
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(copied, "ns=2;s=Interlock1.Connector1.Contact01");
});

test("HTML in a label, an alarm, a reply and a client's name stays text", async () => {
  babbler = createServer((socket) =>
    socket.on("data", () => socket.write(`${MARKUP}\r\n`)).on("error", () => {}),
  );
  await once(babbler.listen(0, "127.0.0.1"), "listening");
  const file = join(data, "demo.yaml");
  const changed = readFileSync(file, "utf8")
    .replace("Hutch door", `"${MARKUP}"`)
    .replace(/when: false, severity: 1000, message: [^}]*/, `when: true, message: "${MARKUP}"`);
  const odd = `  Odd: {type: espec, line: {tcp: "127.0.0.1:${babbler.address().port}"}}\n`;
  writeFileSync(file, changed + odd);
  assert.equal(instrua(["reload", file]).status, 0);

  await see(".clients", /^<img>/);
  for (const place of [".lamp", ".alarm", ".timeline li", `${card("Odd")} .last-error`]) {
    await see(place, /<img src=x/i);
  }
  await page.$eval("#search input", (input) => input.select());
  await page.keyboard.type("onerror");
  await see(".option", /<img src=x/);
  assert.equal((await page.$$("img")).length, 1, "the logo only");
  await see(`${card("Odd")} .value[data-quality=bad]`, /^–.*(No link|Not read yet)/);
});

test("a running program is drawn with its position, on a phone too", async () => {
  await ua.untilValue("Chamber1.StoredPrograms.Job.Busy", false);
  const started = await ua.call("Chamber1.Program.Start", ["UInt16", 1], ["UInt16", 2]);
  assert.ok(started.statusCode.isGood());
  await page.setViewport({ width: 375, height: 700 });
  await page.goto(`${address}#/Chamber1`);
  await see(".program", /Program 1: CYCLE.*Running · step 2 of 2.*Steps 1–2 × 5/);
  await page.waitForSelector(".program canvas");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

  const state = await (await fetch(`${address}api/state?watch=Chamber1`)).json();
  assert.deepEqual(state.instruments[0].detail.program.traces[0].legs, [
    { from: 80, to: -10 },
    { from: -10, to: 80 },
  ]);
});

test("the page asked nothing of other hosts, and had no errors", () => {
  assert.deepEqual(problems, []);
});

test("the page is marked stale while the server hangs, and when it stops", async () => {
  await ua.close();
  server.child.kill("SIGSTOP");
  await page.waitForSelector("body.stale #stale", { visible: true });
  server.child.kill("SIGCONT");
  await page.waitForSelector("body:not(.stale) #stale[hidden]");

  await server.stop();
  await see(
    "body.stale #stale",
    /^Stale: the server does not answer\. Everything below is as it was at/,
  );
  assert.match(await page.title(), /^Stale/);
});
