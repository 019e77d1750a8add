// What a PLC does: the handshake of command tags, and a heartbeat that stops.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import opcua from "node-opcua";
import { connect, id, scratch, start } from "./support.js";

const tags = "Box1.Commands.SetOutputs.";
const configuration = join(scratch(), "plant.yaml");
let box, server, plc;

async function startServer() {
  server = await start(["run", configuration]);
  plc = await connect(server.url);
  await plc.untilValue("Box1.Link.Connected", true);
}

async function killAndRestart() {
  await plc.close();
  await server.stop("SIGKILL");
  await startServer();
}

const value = async (tag) => (await plc.read(tag)).value.value;
const write = async (...what) => (await plc.write(...what)).name;

/** One Write request, with the id ahead of its arguments. Gives the status of the id. */
async function request(requestId, mask, states) {
  const results = await plc.session.write(
    [
      ["RequestId", "UInt32", requestId],
      ["Mask", "Int16", mask],
      ["States", "Byte", states],
    ].map(([tag, dataType, value]) => ({
      nodeId: id(tags + tag),
      attributeId: opcua.AttributeIds.Value,
      value: { value: { dataType, value }, sourceTimestamp: new Date() },
    })),
  );
  return results[0].name;
}

async function run(requestId, mask, states) {
  assert.equal(await request(requestId, mask, states), "Good");
  await plc.untilValue(tags + "AckId", requestId);
  return opcua.coerceStatusCode(await value(tags + "Result")).name;
}

before(async () => {
  box = await start(["simulate", "netbox", "--udp", "0", "--no-keyboard"], /127\.0\.0\.1:\d+/);
  writeFileSync(
    configuration,
    `server: {port: 0, security: {policies: [None], anonymous: operator}}
instruments:
  Box1:
    type: netbox
    line: {udp: "${box.url}"}
    failsafe: {timeout: 2s, write: {DO1.State: false}}
`,
  );
  await startServer();
});

after(async () => {
  await plc?.close();
  await Promise.all([server?.stop(), box?.stop()]);
});

test("arguments and id in one request run the command once", async () => {
  assert.equal(await run(await value(tags + "NextId"), 0b11, 0b11), "Good");
  assert.equal(await value("Box1.DO2.State"), true);
  assert.equal(await write("Box1.DO2.State", "Boolean", false), "Good");
  assert.equal(await request(1, 0b11, 0b11), "Good");
  assert.equal(await run(2, 0b100, 0b100), "Good");
  assert.equal(await value("Box1.DO2.State"), false);
  assert.equal(await request(1, 0b11, 0b11), "BadSequenceNumberInvalid");
});

test("an argument that does not fit keeps the command from running", async () => {
  assert.equal(await run(3, 256, 0b11), "BadArgumentsMissing");
  assert.equal(await value("Box1.DO2.State"), false);
});

test("a heartbeat that stops trips the failsafe", async () => {
  assert.equal(await value("Box1.DO1.State"), true);
  assert.equal(await write("Box1.Heartbeat", "Int32", 1), "Good");
  assert.equal(await value("Box1.Failsafe.Armed"), true);
  await plc.untilValue("Box1.Failsafe.Confirmed", true);
  assert.equal(await value("Box1.DO1.State"), false);
  assert.equal(await run(4, 0b11, 0b11), "BadInvalidState");
});

test("the ids and the trip outlast a kill", async () => {
  await killAndRestart();
  assert.equal(await value(tags + "AckId"), 4);
  assert.equal(await run(4, 0b10, 0b10), "BadInvalidState");
  assert.equal(await request(3, 0b10, 0b10), "BadSequenceNumberInvalid");
  assert.equal(await value("Box1.Failsafe.Tripped"), true);
  assert.equal(await write("Box1.DO1.State", "Boolean", true), "BadInvalidState");
});

test("Reset through its tags frees the output and moves none", async () => {
  assert.equal((await plc.call("Box1.Failsafe.Disarm")).statusCode.name, "BadUserAccessDenied");
  assert.equal(await write("Box1.Commands.Failsafe.Reset.RequestId", "UInt32", 1), "Good");
  await plc.untilValue("Box1.Commands.Failsafe.Reset.AckId", 1);
  assert.equal(await value("Box1.Failsafe.Tripped"), false);
  assert.equal(await value("Box1.Failsafe.Armed"), true);
  await plc.untilValue("Box1.DO1.State", false);
  assert.equal(await write("Box1.DO1.State", "Boolean", true), "Good");
});
