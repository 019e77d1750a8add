// The archive must work far from the checkout.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { connect, root, scratch, start } from "./support.js";

test("the unpacked archive runs the demo through a link to its launch script", async () => {
  const target = join(root, "server/target");
  const archive = readdirSync(target).find((name) => name.endsWith(".tar.gz"));
  const home = join(scratch(), "with space");
  execFileSync("mkdir", [home]);
  execFileSync("tar", ["-xzf", join(target, archive), "-C", home, "--strip-components=1"]);
  for (const file of [
    "bin/instrua.cmd",
    "systemd/instrua.service",
    "config/lab.yaml",
    "nodesets",
  ]) {
    assert.ok(existsSync(join(home, file)), file);
  }
  const link = join(scratch(), "instrua");
  symlinkSync(join(home, "bin/instrua"), link);

  const server = await start(["demo", "--port", "0", "--web-port", "0"], undefined, [link]);
  const ua = await connect(server.url);
  await ua.untilValue("Chamber1.Link.Connected", true);
  await ua.close();
  assert.equal(await server.stop(), 0);
});
