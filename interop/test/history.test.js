// History as a trend view reads it, across a kill -9.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, before, test } from "node:test";
import opcua from "node-opcua";
import { connect, demo, id, scratch, until } from "./support.js";

const { AggregateFunction, DataType } = opcua;
const data = scratch();
const temporary = scratch();
process.env.JAVA_TOOL_OPTIONS = `-Djava.io.tmpdir=${temporary}`;
const OUTPUT = "Box1.AO1.Raw";
let server;
let ua;
let first;
let killedAt;
let restartedAt;

async function open() {
  server = await demo(data);
  ua = await connect(server.url);
  await until(async () => (await ua.read(OUTPUT)).statusCode.isGood());
}

async function raw(from, to = new Date()) {
  const result = await ua.session.readHistoryValue(id(OUTPUT), from, to, { returnBounds: false });
  assert.ok(result.statusCode.isGoodish(), result.statusCode.name);
  return result.historyData.dataValues;
}

async function historyRead(nodeId, historyReadDetails) {
  const request = new opcua.HistoryReadRequest({
    historyReadDetails,
    nodesToRead: [{ nodeId }],
    timestampsToReturn: opcua.TimestampsToReturn.Source,
  });
  const [result] = (await ua.session.historyRead(request)).results;
  assert.ok(result.statusCode.isGoodish(), result.statusCode.name);
  return result.historyData;
}

before(async () => {
  await open();
  for (const value of [10, 20, 60]) {
    assert.equal((await ua.write(OUTPUT, DataType.Byte, value)).name, "Good");
    await ua.untilValue(OUTPUT, value);
  }
  // A read also brings the file up to date.
  const written = await until(async () => {
    const values = await raw(new Date(0));
    return values.at(-1).value.value === 60 && values;
  });
  first = written.at(-3).sourceTimestamp;
  await ua.close();
  await server.stop("SIGKILL");
  killedAt = new Date();
  await open();
  restartedAt = new Date();
});

after(async () => {
  await ua?.close();
  await server?.stop();
});

test("raw history survives the kill, and the downtime is a hole", async () => {
  const values = await raw(first);
  assert.deepEqual(
    values.slice(0, 4).map((value) => [value.value.value, value.statusCode.name]),
    [
      [10, "Good"],
      [20, "Good"],
      [60, "Good"],
      [null, "BadDataLost"],
    ],
  );
  assert.ok(values[3].sourceTimestamp <= killedAt);
  assert.ok(values.at(-1).statusCode.isGood());
});

test("nothing is interpolated across the hole", async () => {
  const details = new opcua.ReadAtTimeDetails({ reqTimes: [first, killedAt, restartedAt] });
  const { dataValues } = await historyRead(id(OUTPUT), details);
  assert.deepEqual(
    dataValues.map((value) => value.statusCode.isGoodish()),
    [true, false, true],
  );
});

test("aggregates cover the Good values, and say that some are missing", async () => {
  const expected = { Average: 30, Minimum: 10, Maximum: 60, Count: 3 };
  const end = new Date(killedAt.getTime() + 1);
  for (const [name, number] of Object.entries(expected)) {
    const nodes = { nodeId: id(OUTPUT) };
    const result = await ua.session.readAggregateValue(
      nodes,
      first,
      end,
      AggregateFunction[name],
      0,
    );
    const [{ value, statusCode }] = result.historyData.dataValues;
    assert.equal(value.value, number, name);
    assert.match(statusCode.name, /^UncertainDataSubNormal/);
  }
});

test("events are read on their instrument and on the Server object", async () => {
  const started = await ua.call(
    "Dio1.Play",
    [DataType.String, "BYTE1"],
    [DataType.UInt16, [1, 0]],
    [DataType.UInt32, 20],
    [DataType.UInt32, 1],
  );
  assert.equal(started.statusCode.name, "Good");
  const finished = async (nodeId) => {
    const details = new opcua.ReadEventDetails({
      startTime: restartedAt,
      endTime: new Date(),
      filter: opcua.constructEventFilter(["EventType", "SourceName"]),
    });
    const { events } = await historyRead(nodeId, details);
    return events.some(
      ({ eventFields: [type, source] }) => /Play/.test(type.value.value) && source.value === "Dio1",
    );
  };
  await until(() => finished(id("Dio1")));
  assert.ok(await finished("i=2253"));
  assert.ok(!(await finished(id("Box1"))));
});

test("the kill left nothing in the temporary folder", () => {
  assert.deepEqual(readdirSync(temporary), []);
});
