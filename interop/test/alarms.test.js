// An alarm view's day: receive, refresh, acknowledge, shelve, and find it all again after a crash.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { after, before, test } from "node:test";
import opcua from "node-opcua";
import { connect, id, scratch, start, until } from "./support.js";

const DOOR = "Hutch.Alarms.Connector1Contact01";
const folder = scratch();
const config = join(folder, "instrua.yaml");
let server;
let ua;

// Just enough of an interlock repeater: the first connector changes when the test says so.
let contacts = "FFF";
let line;
const repeater = createServer((socket) => {
  line = socket;
  let received = "";
  socket.on("error", () => {});
  socket.on("data", (bytes) => {
    const commands = (received + bytes).split("\r");
    received = commands.pop();
    const replies = {
      R: `R${contacts},FFF,FFF,FFF,FFF,`,
      M: "M000,000,000,000,000,",
      FM: "FM0000000/0",
      F: "F0000000/0",
    };
    commands.forEach((command) => socket.write(`${replies[command]}\r`));
  });
});

function announce(...states) {
  contacts = states.at(-1);
  line.write(states.map((state) => `Q${state}FFFFFFFFFFFF\r`).join(""));
}

async function run() {
  server = await start(["run", config]);
  ua = await connect(server.url);
  await ua.untilValue("Hutch.Link.Connected", true);
}

before(async () => {
  await once(repeater.listen(0, "127.0.0.1"), "listening");
  writeFileSync(
    config,
    `server: {port: 0, security: {policies: [None], anonymous: operator}}
instruments:
  Hutch:
    type: tsuji-interlock
    line: {tcp: "127.0.0.1:${repeater.address().port}"}
    timeout: 5s
    alarms: {Connector1.Contact01: {when: false, severity: 900, message: The door is open}}
`,
  );
  await run();
});

after(async () => {
  await ua?.close();
  await server?.stop();
  repeater.close();
});

/** Collects events as objects with the fields' paths as keys. It leaves the queue to the server. */
async function events(nodeId, fields, where) {
  const subscription = await ua.session.createSubscription2({
    requestedPublishingInterval: 5,
    publishingEnabled: true,
  });
  const item = await subscription.monitor(
    { nodeId, attributeId: opcua.AttributeIds.EventNotifier },
    { filter: opcua.constructEventFilter(fields, where), queueSize: 0 },
    opcua.TimestampsToReturn.Both,
  );
  const seen = [];
  item.on("changed", (values) =>
    seen.push(Object.fromEntries(fields.map((field, i) => [field, values[i].value]))),
  );
  return { seen, subscription };
}

/** With every field that node-opcua finds in the type, as its own alarm list asks for them. */
async function alarmEvents() {
  const fields = await opcua.extractConditionFields(ua.session, "AlarmConditionType");
  return events("i=2253", fields, opcua.ofType("AlarmConditionType"));
}

test("an alarm is received, refreshed, commented on and acknowledged", async () => {
  const first = await alarmEvents();
  announce("FFE");
  const raised = await until(() => first.seen[0]);
  assert.deepEqual(
    [raised.ConditionId.toString(), raised.SourceName, raised.Message.text, raised.Severity],
    [id(DOOR), "Hutch", "The door is open", 900],
  );
  assert.deepEqual([raised["ActiveState.Id"], raised["AckedState.Id"]], [true, false]);

  const late = await alarmEvents();
  await opcua.callConditionRefresh(ua.session, late.subscription.subscriptionId);
  await until(() => late.seen.length === 3);
  const { RefreshStartEventType, OffNormalAlarmType, RefreshEndEventType } = opcua.ObjectTypeIds;
  assert.deepEqual(
    late.seen.map((event) => event.EventType.value),
    [RefreshStartEventType, OffNormalAlarmType, RefreshEndEventType],
  );
  assert.deepEqual(late.seen[1].EventId, raised.EventId);

  const { ConditionId, EventId } = raised;
  assert.equal((await ua.session.addCommentCondition(ConditionId, EventId, "Going")).name, "Good");
  assert.equal((await ua.session.acknowledgeCondition(ConditionId, EventId, "Seen")).name, "Good");
  announce("FFF");
  await until(() => first.seen.length === 4);
  assert.deepEqual(
    first.seen.map((event) => [event["AckedState.Id"], event.Comment.text ?? "", event.Retain]),
    [
      [false, "", true],
      [false, "Going", true],
      [true, "Seen", true],
      [true, "Seen", false],
    ],
  );
});

test("1,000 changes of a contact arrive as typed events, whole and in order", async () => {
  const type = "ns=3;s=InterlockChangeEventType";
  const { seen } = await events(id("Hutch"), ["3:Contact"], opcua.ofType(type));
  // In a Gray code each frame changes one contact, in an order that shows any swap.
  const gray = Array.from({ length: 1001 }, (unused, n) => n ^ (n >> 1));
  announce(...gray.slice(1).map((code) => (0xfff ^ (code << 1)).toString(16).padStart(3, "0")));
  await until(() => seen.length >= 1000);
  assert.deepEqual(
    seen.map((event) => Number(event["3:Contact"].slice(-2))),
    gray.slice(1).map((code, n) => Math.log2(code ^ gray[n]) + 2),
  );
});

test("a short trip that nobody saw is still listed after kill -9", async () => {
  announce("FFE", "FFF");
  await ua.untilValue("Hutch.AlarmSummary.UnackedCount", 1);
  assert.equal((await ua.write(`${DOOR}.ShelveMinutes`, "UInt16", 60)).name, "Good");
  const file = join(folder, "data/state/Hutch/alarms.txt");
  await until(() => readFileSync(file, "utf8").includes("TimedShelved"));
  await ua.close();
  await server.stop("SIGKILL");
  await run();

  const list = await opcua.installAlarmMonitoring(ua.session);
  const alarm = await until(() => list.alarms()[0]);
  assert.equal(alarm.conditionId.toString(), id(DOOR));
  await ua.untilValue(`${DOOR}.Active`, false);
  await ua.untilValue(`${DOOR}.Shelved`, true);
  assert.equal((await alarm.acknowledge(ua.session, "Found it")).name, "Good");
  await ua.untilValue(`${DOOR}.Acked`, true);
  await opcua.uninstallAlarmMonitoring(ua.session);
});
