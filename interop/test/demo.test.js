// What a newcomer does in the first minutes: browse, read, subscribe, write and call.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import opcua from "node-opcua";
import { connect, demo, id, until } from "./support.js";

const { AttributeIds, StatusCodes } = opcua;
let server;
let ua;

before(async () => {
  server = await demo();
  ua = await connect(server.url);
  for (const name of ["Chamber1", "Dio1", "Interlock1", "Box1"]) {
    await ua.untilValue(`${name}.Link.Connected`, true);
  }
});

after(async () => {
  await ua?.close();
  await server?.stop();
});

async function children(nodeId) {
  const { references } = await ua.session.browse({
    nodeId,
    referenceTypeId: "HierarchicalReferences",
    includeSubtypes: true,
    browseDirection: opcua.BrowseDirection.Forward,
    resultMask: 63,
  });
  return references;
}

const good = (result) => assert.equal((result.statusCode ?? result).name, "Good");

test("the instruments are under DeviceSet, and the dots of a NodeId mirror the tree", async () => {
  const deviceSet = (await children("i=85")).find((child) => child.browseName.name === "DeviceSet");
  let level = await children(deviceSet.nodeId);
  assert.deepEqual(
    level.map((child) => child.nodeId.toString()),
    ["Chamber1", "Dio1", "Interlock1", "Box1"].map(id),
  );
  const all = new Set();
  while (level.length > 0) {
    const next = [];
    for (const parent of level) {
      all.add(parent.nodeId.toString());
      for (const child of await children(parent.nodeId)) {
        if (child.referenceTypeId.value === opcua.ReferenceTypeIds.HasEventSource) continue;
        assert.equal(child.nodeId.toString(), `${parent.nodeId}.${child.browseName.name}`);
        next.push(child);
      }
    }
    level = next;
  }
  const descriptions = await ua.session.read(
    [...all].map((nodeId) => ({ nodeId, attributeId: AttributeIds.Description })),
  );
  assert.deepEqual(
    [...all].filter((nodeId, i) => !descriptions[i].value.value?.text),
    [],
  );
});

test("the core paths have their types", async () => {
  const types = {
    Boolean: [
      "Dio1.Port4.Bit7",
      "Interlock1.Connector5.Contact12",
      "Box1.DI14.State",
      "Box1.DO8.State",
      "Chamber1.Humidity.Enabled",
    ],
    Byte: ["Dio1.Port0.Value", "Interlock1.Frequency.Exponent", "Box1.AO2.Raw"],
    UInt16: ["Chamber1.AlarmCount", "Interlock1.Connector1.Value", "Box1.AI8.Raw"],
    UInt32: ["Interlock1.Frequency.Digits", "Box1.DI14.Count"],
    Int32: ["Chamber1.Mode", "Chamber1.DeviceHealth"],
    Double: [
      "Chamber1.Temperature.Actual",
      "Chamber1.Temperature.Setpoint",
      "Chamber1.Humidity.HighLimit",
    ],
    String: ["Box1.Link.LastError", "Box1.SoftwareRevision"],
    LocalizedText: ["Dio1.Manufacturer", "Dio1.Model"],
  };
  for (const [type, tags] of Object.entries(types)) {
    for (const tag of tags) {
      await until(async () => (await ua.read(tag)).statusCode.isGood());
      assert.equal(opcua.DataType[(await ua.read(tag)).value.dataType], type, tag);
    }
  }
  const unit = await ua.read("Chamber1.Temperature.Actual.EngineeringUnits");
  assert.equal(unit.value.value.displayName.text, "°C");
});

test("Output sets a port, and its bits follow", async () => {
  good(await ua.call("Dio1.Output", ["String", "BYTE0"], ["UInt16", 0x81]));
  await ua.untilValue("Dio1.Port0.Value", 0x81);
  await ua.untilValue("Dio1.Port0.Bit7", true);
  const injected = await ua.call("Dio1.Output", ["String", "BYTE0,1\n*RST"], ["UInt16", 1]);
  assert.equal(injected.statusCode, StatusCodes.BadInvalidArgument);
});

test("Play puts its values out in order", async () => {
  const seen = await ua.watch("Dio1.Port1.Value");
  good(
    await ua.call(
      "Dio1.Play",
      ["String", "BYTE1"],
      ["UInt16", [1, 2, 4]],
      ["UInt32", 1000],
      ["UInt32", 1],
    ),
  );
  await until(() => seen.at(-1).value.value === 4);
  assert.deepEqual(
    seen.map((change) => change.value.value),
    [0, 1, 2, 4],
  );
});

test("RunPrgm starts the chamber, and Stop ends it", async () => {
  const temperature = await ua.watch("Chamber1.Temperature.Actual");
  const [start, end] = [
    ["Double", 60],
    ["Double", 80],
  ];
  const humidity = [
    ["Boolean", false],
    ["Double", 0],
    ["Double", 0],
  ];
  good(await ua.call("Chamber1.RunPrgm", start, end, ...humidity, ["UInt32", 10]));
  await ua.untilValue("Chamber1.Mode", 3);
  await until(() => temperature.at(-1).value.value > temperature[0].value.value);
  good(await ua.call("Chamber1.Stop"));
  await ua.untilValue("Chamber1.Mode", 1);
});

test("a write is rounded, confirmed and then shown", async () => {
  good(await ua.write("Chamber1.Temperature.Setpoint", "Double", 24.96));
  await ua.untilValue("Chamber1.Temperature.Setpoint", 25);
  assert.equal(
    await ua.write("Chamber1.Temperature.Setpoint", "Double", NaN),
    StatusCodes.BadOutOfRange,
  );
  good(await ua.write("Box1.DO3.State", "Boolean", true));
  await ua.untilValue("Box1.DO3.State", true);
});

test("SIGTERM is an orderly end, with nothing amiss in the log", async () => {
  await ua.close();
  ua = undefined;
  assert.equal(await server.stop(), 0);
  assert.doesNotMatch(server.log(), / ERROR |Exception/);
});
