import assert from "node:assert/strict";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { connect, demo, root, scratch, start, until } from "../test/support.js";

test("the shipped flow watches the chamber and runs Output", async (t) => {
  const server = await demo();
  t.after(() => server.stop());
  const home = scratch();
  const modules = join(root, "interop/node-red/node_modules");
  symlinkSync(modules, join(home, "node_modules"));
  const flow = readFileSync(join(root, "config/node-red-flow.json"), "utf8");
  writeFileSync(join(home, "flows.json"), flow.replace("opc.tcp://localhost:4840", server.url));
  const settings = { uiHost: "127.0.0.1", uiPort: 0, telemetry: { enabled: false } };
  writeFileSync(join(home, "settings.js"), `module.exports = ${JSON.stringify(settings)};`);

  const red = await start(["--userDir", home, "flows.json"], /http:\/\/127\.0\.0\.1:\d+/, [
    "env",
    `HOME=${home}`,
    "node",
    join(modules, "node-red/red.js"),
  ]);
  t.after(() => red.stop());
  await until(() => /debug:Temperature\] [\d.]+ °C, Good/.test(red.output()));

  // The button of the inject node. Its client may still be connecting at the first press.
  await until(async () => {
    assert.equal((await fetch(`${red.url}/inject/press`, { method: "POST" })).status, 200);
    return until(() => /debug:Result.*\] 0\n/.test(red.output()), 3).catch(() => false);
  });
  const ua = await connect(server.url);
  await ua.untilValue("Dio1.Port0.Value", 165);
  await ua.close();
});
