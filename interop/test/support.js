// Starts the built jar and connects node-opcua to it.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import opcua from "node-opcua";

export const root = fileURLToPath(new URL("../..", import.meta.url));

// INSTRUA_CLASSPATH runs compiled classes in place of the jar.
const launch = process.env.INSTRUA_CLASSPATH
  ? ["-cp", process.env.INSTRUA_CLASSPATH, "io.instrua.app.Main"]
  : ["-jar", join(root, "server/target/instrua.jar")];

/** A folder that is removed when the tests end. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "instrua-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a command to its end: { status, stdout, stderr }. */
export function instrua(args, input = "") {
  return spawnSync("java", [...launch, ...args], { input, encoding: "utf8", maxBuffer: 1 << 28 });
}

/** Starts a command that keeps running, and waits for `ready` in its output. */
export async function start(args, ready = /opc\.tcp:\/\/\S+/, program = ["java", ...launch]) {
  const child = spawn(program[0], [...program.slice(1), ...args]);
  const exited = once(child, "exit");
  process.on("exit", () => child.kill("SIGKILL"));
  let output = "";
  let log = "";
  child.stdout.on("data", (text) => (output += text));
  child.stderr.on("data", (text) => (log += text));
  await until(() => {
    if (child.exitCode !== null) throw new Error(`instrua ${args.join(" ")} ended:\n${log}`);
    return ready.test(output);
  });
  return {
    url: output.match(ready)[0],
    child,
    output: () => output,
    log: () => log,
    async stop(signal = "SIGTERM") {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}

export function demo(data = scratch()) {
  return start(["demo", "--port", "0", "--web-port", "0", "--data", data]);
}

/** Waits until `condition` gives something truthy, and returns that. */
export async function until(condition, seconds = 60) {
  for (const end = Date.now() + seconds * 1000; Date.now() < end; await delay(20)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`Waited ${seconds} s in vain for ${condition}`);
}

export const id = (tag) => `ns=2;s=${tag}`;

/** A session with short words. A tag is `<Instrument>.<Path>`. */
export async function connect(url, options = {}, identity = undefined) {
  const clientCertificateManager =
    options.clientCertificateManager ??
    new opcua.OPCUACertificateManager({
      rootFolder: scratch(),
      automaticallyAcceptUnknownCertificate: true,
    });
  const client = opcua.OPCUAClient.create({
    connectionStrategy: { maxRetry: 0 },
    requestedSessionTimeout: 120_000,
    ...options,
    clientCertificateManager,
  });
  const close = async () => {
    await client.disconnect();
    if (!options.clientCertificateManager) await clientCertificateManager.dispose();
  };
  let session;
  try {
    await client.connect(url);
    session = await client.createSession(identity);
  } catch (error) {
    await close();
    throw error;
  }
  const read = (tag) => session.read({ nodeId: id(tag), attributeId: opcua.AttributeIds.Value });
  return {
    client,
    session,
    read,
    async untilValue(tag, expected) {
      await until(async () => {
        const { statusCode, value } = await read(tag);
        return statusCode.isGood() && value.value === expected;
      });
    },
    write: (tag, dataType, value) =>
      session.write({
        nodeId: id(tag),
        attributeId: opcua.AttributeIds.Value,
        value: { value: { dataType, value } },
      }),
    /** Each argument is [dataType, value]. */
    call: (tag, ...inputs) =>
      session.call({
        objectId: id(tag.slice(0, tag.lastIndexOf("."))),
        methodId: id(tag),
        inputArguments: inputs.map(([dataType, value]) => ({
          dataType,
          value,
          arrayType: Array.isArray(value) ? "Array" : "Scalar",
        })),
      }),
    /** An array that collects every change of a tag, beginning with its present value. */
    async watch(tag) {
      const subscription = await session.createSubscription2({
        requestedPublishingInterval: 20,
        publishingEnabled: true,
      });
      const seen = [];
      opcua.ClientMonitoredItem.create(
        subscription,
        { nodeId: id(tag), attributeId: opcua.AttributeIds.Value },
        { samplingInterval: 0, queueSize: 10_000 },
        opcua.TimestampsToReturn.Both,
      ).on("changed", (value) => seen.push(value));
      await until(() => seen.length > 0);
      return seen;
    },
    async close() {
      await session.close();
      await close();
    },
  };
}
