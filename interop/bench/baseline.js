// The node-opcua baseline of SpeedBenchmark: baseline.js POINTS FOLDER serves Doubles from memory.
// It takes the same commands on standard input as the Java servers (see Feeder.java).
import { createInterface } from "node:readline";
import { setImmediate as turn, setTimeout as delay } from "node:timers/promises";
import opcua from "node-opcua";

const points = Number(process.argv[2]);
const certificates = (name) =>
  new opcua.OPCUACertificateManager({ rootFolder: `${process.argv[3]}/${name}` });

// The limits that Instrua has, in place of 50 ms and 1,000 notifications.
opcua.Subscription.minimumPublishingInterval = 1;
opcua.Subscription.maxNotificationPerPublishHighLimit = 65_535;

const server = new opcua.OPCUAServer({
  host: "127.0.0.1",
  hostname: "127.0.0.1",
  port: 0,
  securityPolicies: [opcua.SecurityPolicy.None],
  securityModes: [opcua.MessageSecurityMode.None],
  serverCertificateManager: certificates("server"),
  userCertificateManager: certificates("users"),
  serverCapabilities: { minSupportedSampleRate: 0 },
});
await server.initialize();

const space = server.engine.addressSpace;
const namespace = space.registerNamespace("urn:baseline");
const folder = namespace.addFolder(space.rootFolder.objects, { browseName: "Memory" });
const variables = Array.from({ length: points }, (_, i) =>
  namespace.addVariable({
    organizedBy: folder,
    browseName: `P${i}`,
    nodeId: `s=Memory.P${i}`,
    dataType: "Double",
    minimumSamplingInterval: 0,
  }),
);

function setAll(value) {
  const time = new Date();
  for (const variable of variables) {
    variable.setValueFromSource({ dataType: opcua.DataType.Double, value }, undefined, time);
  }
}

let round = 0;

async function feed(rate, millis) {
  const start = performance.now();
  for (let made = 0; performance.now() - start < millis;) {
    setAll(++round);
    const wait = start + (++made * points * 1000) / rate - performance.now();
    await (wait >= 1 ? delay(wait) : turn());
  }
}

async function stamp(count) {
  for (let i = 0; i < count; i++) {
    await delay(2 + Math.random() * 4);
    setAll(Number(process.hrtime.bigint()));
  }
}

setAll(0);
await server.start();
console.log(`Ready at opc.tcp://127.0.0.1:${server.endpoints[0].port}`);
for await (const line of createInterface({ input: process.stdin })) {
  const [command, ...numbers] = line.split(" ");
  await { feed, stamp }[command](...numbers.map(Number));
  console.log(`Done ${round}`);
}
process.exit(0);
