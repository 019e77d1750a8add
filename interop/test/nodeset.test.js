// Holds our NodeSets against the OPC Foundation's files, and against the running server.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, before, test } from "node:test";
import opcua from "node-opcua";
import { connect, demo, instrua, root, scratch } from "./support.js";

const { AttributeIds, nodesets } = opcua;
const DI = "http://opcfoundation.org/UA/DI/";
const types = join(root, "nodesets/Instrua.Types.NodeSet2.xml");
const data = scratch();
const plant = join(data, "plant.xml");
let server;
let ua;
let served;

before(async () => {
  server = await demo(data);
  ua = await connect(server.url);
  served = await ua.session.readNamespaceArray();
  writeFileSync(plant, instrua(["export", "nodeset", join(data, "demo.yaml")]).stdout);
});

after(async () => {
  await ua?.close();
  await server?.stop();
});

async function load(t, ...files) {
  const space = opcua.AddressSpace.create();
  t.after(() => space.dispose());
  await opcua.generateAddressSpace(space, [nodesets.standard, nodesets.di, ...files]);
  return space;
}

/** A loaded NodeId with the running server's namespace index. */
function inServer(space, nodeId) {
  const index = served.indexOf(space.getNamespaceUri(nodeId.namespace));
  return new opcua.NodeId(nodeId.identifierType, nodeId.value, index).toString();
}

async function assertServed(space, nodes) {
  for (let i = 0; i < nodes.length; i += 500) {
    const some = nodes.slice(i, i + 500);
    const attributes = [AttributeIds.BrowseName, AttributeIds.NodeClass, AttributeIds.DataType];
    const values = await ua.session.read(
      some.flatMap((node) =>
        attributes.map((attributeId) => ({ nodeId: inServer(space, node.nodeId), attributeId })),
      ),
    );
    some.forEach((node, n) => {
      const [name, nodeClass, dataType] = values.slice(3 * n).map((read) => read.value.value);
      assert.deepEqual(
        [name?.name, served[name?.namespaceIndex], nodeClass, dataType?.toString()],
        [
          node.browseName.name,
          space.getNamespaceUri(node.browseName.namespaceIndex),
          node.nodeClass,
          node.dataType && inServer(space, node.dataType),
        ],
        node.nodeId.toString(),
      );
    });
  }
}

test("both NodeSets are valid against the schema", () => {
  const schema = join(dirname(nodesets.standard), "UANodeSet.xsd");
  const check = spawnSync("xmllint", ["--nonet", "--noout", "--schema", schema, types, plant]);
  assert.equal(check.status, 0, `${check.error ?? check.stderr}`);
});

test("the shipped types load, derive from DeviceType, and are the served ones", async (t) => {
  const space = await load(t, types);
  const ours = space.getNamespace("urn:instrua:types");
  const device = space.getNamespace(DI).findObjectType("DeviceType");
  const kinds = ours.findObjectType("InstrumentType").findReferencesExAsObject("HasSubtype");
  assert.equal(kinds.length, 4);
  assert.ok(kinds.every((kind) => kind.isSubtypeOf(device)));
  await assertServed(space, [...ours.nodeIterator()]);
});

test("the exported plant loads, and each of its nodes is served", async (t) => {
  const space = await load(t, plant);
  const instruments = space.getNamespace("urn:instrua:instruments");
  const temperature = instruments.findNode("s=Chamber1.Temperature.Actual");
  assert.equal(temperature.engineeringUnits.readValue().value.value.displayName.text, "°C");
  assert.equal(instruments.findNode("s=Dio1.Play").getInputArguments()[1].valueRank, 1);
  await assertServed(space, [
    ...instruments.nodeIterator(),
    ...space.getNamespace("urn:instrua:types").nodeIterator(),
  ]);
});

test("each DI node that we declare is the official one, under the same parent", async (t) => {
  const space = await load(t);
  const official = [...space.getNamespace(DI).nodeIterator()];
  const classes = await ua.session.read(
    official.map((node) => ({
      nodeId: inServer(space, node.nodeId),
      attributeId: AttributeIds.NodeClass,
    })),
  );
  const declared = official.filter((node, i) => classes[i].statusCode.isGood());
  assert.equal(declared.length, 23);
  await assertServed(space, declared);
  for (const node of declared) {
    const { references } = await ua.session.browse({
      nodeId: inServer(space, node.nodeId),
      browseDirection: opcua.BrowseDirection.Inverse,
      referenceTypeId: "HierarchicalReferences",
      includeSubtypes: true,
      resultMask: 63,
    });
    const [parent] = node.findReferencesEx("HierarchicalReferences", opcua.BrowseDirection.Inverse);
    assert.deepEqual(
      references.map((reference) => `${reference.referenceTypeId} ${reference.nodeId}`),
      [`${parent.referenceType} ${inServer(space, parent.nodeId)}`],
    );
  }
});
