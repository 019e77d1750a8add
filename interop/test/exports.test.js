// Each export is read by a parser of its format, and held against the running server.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { parse as parseCsv } from "csv-parse/sync";
import opcua from "node-opcua";
import { parse as parseToml } from "smol-toml";
import { connect, demo, id, instrua, scratch } from "./support.js";

const LABEL = '=1+1, "door" $HOME \\ #<b>扉';
const DOOR = "Interlock1.Connector1.Contact01";
const data = scratch();
const config = join(data, "labelled.yaml");
let server;
let ua;

before(async () => {
  server = await demo(data);
  ua = await connect(server.url);
  const text = readFileSync(join(data, "demo.yaml"), "utf8");
  writeFileSync(
    config,
    text.replace(": Hutch door", () => `: ${JSON.stringify(LABEL)}`),
  );
});

after(async () => {
  await ua?.close();
  await server?.stop();
});

function exported(format) {
  const { status, stdout, stderr } = instrua(["export", format, config]);
  assert.deepEqual([status, stderr], [0, ""]);
  return stdout;
}

async function assertVariables(nodeIds) {
  assert.ok(nodeIds.length > 200);
  assert.equal(new Set(nodeIds).size, nodeIds.length);
  const attributeId = opcua.AttributeIds.DataType;
  const types = await ua.session.read(nodeIds.map((nodeId) => ({ nodeId, attributeId })));
  assert.deepEqual(
    nodeIds.filter((nodeId, i) => !types[i].statusCode.isGood()),
    [],
  );
}

test("tags", async () => {
  const rows = parseCsv(exported("tags"), { columns: true });
  await assertVariables(rows.map((row) => row.NodeId));
  const row = (tag) => rows.find((each) => each.NodeId === id(tag));
  const { Type, Access, Unit, Low } = row("Chamber1.Temperature.Setpoint");
  assert.deepEqual([Type, Access, Unit, Low], ["Double", "RW", "°C", "-40"]);
  assert.equal(row("Chamber1.Mode").Values, "0 Off, 1 Standby, 2 Constant, 3 Run");
  assert.equal(row(DOOR).Label, `'${LABEL}`);
});

test("telegraf", async () => {
  const text = exported("telegraf");
  assert.doesNotMatch(text, /\$HOME/);
  const [{ group: groups }] = parseToml(text).inputs.opcua_listener;
  const nodes = groups.flatMap((group) =>
    group.nodes.map((node) => ({
      ...node,
      nodeId: `ns=${group.namespace};${group.identifier_type}=${node.identifier}`,
    })),
  );
  await assertVariables(nodes.map((node) => node.nodeId));
  assert.equal(nodes.find((node) => node.identifier === DOOR).default_tags.label, LABEL);
});

test("ignition", async () => {
  const leaves = (tag) => (tag.tagType === "Folder" ? tag.tags.flatMap(leaves) : [tag]);
  const tags = leaves(JSON.parse(exported("ignition")));
  await assertVariables(tags.map((tag) => tag.opcItemPath));
  const { name, dataType, readOnly, tooltip } = tags.find((tag) => tag.opcItemPath === id(DOOR));
  assert.deepEqual([name, dataType, readOnly, tooltip], ["Contact01", "Boolean", true, LABEL]);
});
