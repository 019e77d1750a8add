// Logins and certificates, with node-opcua as the client and OpenSSL as the plant's CA.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import opcua from "node-opcua";
import { connect, instrua, scratch, start, until } from "./support.js";

// Seven short-lived JVMs, for which the optimising compiler is wasted work.
process.env.JAVA_TOOL_OPTIONS = "-XX:TieredStopAtLevel=1";

const folder = scratch();
const at = (name) => join(folder, name);
const text = (name) => readFileSync(at(name), "utf8");
const config = at("plant.yaml");
const PASSWORD = "pässword one";
const ann = { type: opcua.UserTokenType.UserName, userName: "ann", password: PASSWORD };
const manager = new opcua.OPCUACertificateManager({
  rootFolder: scratch(),
  automaticallyAcceptUnknownCertificate: true,
});
// node-opcua does not pass on the status of a refused channel, so the log is checked for the cause.
const REFUSED = /rejected by server/;
let server;

const openssl = (words) =>
  execFileSync("openssl", words.split(" "), { cwd: folder, stdio: "pipe" });
const sign = (name, more = "-days 90") =>
  openssl(`ca -config ca.cnf -batch -notext -in ${name}.csr -out ${name}.pem ${more}`);

function makeAuthority() {
  writeFileSync(at("index"), "");
  writeFileSync(at("serial"), "10\n");
  writeFileSync(
    at("ca.cnf"),
    `[ca]
default_ca = plant
[plant]
database = index
serial = serial
new_certs_dir = .
certificate = ca.pem
private_key = ca.key
default_md = sha256
default_crl_days = 30
copy_extensions = copy
policy = names
[names]
commonName = supplied
`,
  );
  openssl("req -x509 -newkey rsa:2048 -nodes -keyout ca.key -out ca.pem -subj /CN=Plant -days 99");
  openssl("genrsa -out client.key 2048");
}

const request = (name) =>
  `req -new -key client.key -subj /CN=${name} -addext subjectAltName=URI:urn:${name}` +
  " -addext keyUsage=digitalSignature,nonRepudiation,keyEncipherment,dataEncipherment" +
  " -addext extendedKeyUsage=clientAuth";

function issue(name, validity) {
  openssl(`${request(name)} -out ${name}.csr`);
  sign(name, validity);
}

function admin(words, input) {
  const result = instrua([...words, "--config", config], input);
  assert.equal(result.status, 0, result.stderr);
  return result.stdout;
}

function open(name, identity, policy = "Basic256Sha256", mode = "SignAndEncrypt") {
  const options = {
    applicationUri: `urn:${name}`,
    certificateFile: at(`${name}.pem`),
    privateKeyFile: at("client.key"),
    clientCertificateManager: manager,
    securityPolicy: opcua.SecurityPolicy[policy],
    securityMode: opcua.MessageSecurityMode[mode],
  };
  return connect(server.url, options, identity);
}

async function assertWorks(opening) {
  const client = await opening;
  assert.ok((await client.read("Chamber1.Link.Connected")).statusCode.isGood());
  const denied = await client.call("Chamber1.Stop");
  await client.close();
  return denied.statusCode.name;
}

before(async () => {
  makeAuthority();
  issue("scada");
  issue("bob");
  issue("expired", "-startdate 20200101000000Z -enddate 20210101000000Z");
  issue("revoked");
  openssl("ca -config ca.cnf -revoke revoked.pem");
  openssl("ca -config ca.cnf -gencrl -out ca.crl");
  openssl(`${request("stranger")} -x509 -days 90 -out stranger.pem`);
  await manager.initialize();
  await manager.addIssuer(new X509Certificate(text("ca.pem")).raw, false, true);
  openssl("crl -in ca.crl -outform DER -out crl.der");
  await manager.addRevocationList(readFileSync(at("crl.der")));
  writeFileSync(at("bundle.pem"), text("ca.pem") + text("ca.crl"));
  writeFileSync(
    config,
    `server:
  port: 0
  security:
    policies: [None, Basic256Sha256, Aes128_Sha256_RsaOaep, Aes256_Sha256_RsaPss]
    anonymous: observer
instruments:
  Chamber1: {type: espec, line: {serial: "${at("unplugged")}"}}
`,
  );
  server = await start(["run", config]);
  admin(["user", "add", "ann", "--role", "operator"], `${PASSWORD}\n`);
  admin(["user", "add", "bob", "--role", "engineer", "--certificate", at("bob.pem")]);
  admin(["cert", "trust", at("bundle.pem")]);
});

after(async () => {
  await manager.dispose();
  await server.stop();
});

const secure = ["Basic256Sha256", "Aes128_Sha256_RsaOaep", "Aes256_Sha256_RsaPss"];
const endpoints = secure.flatMap((policy) => [
  [policy, "Sign"],
  [policy, "SignAndEncrypt"],
]);
for (const [policy, mode] of [...endpoints, ["None", "None"]]) {
  test(`${policy} ${mode} takes each kind of token, and gives each its role`, async () => {
    const bob = {
      type: opcua.UserTokenType.Certificate,
      certificateData: new X509Certificate(text("bob.pem")).raw,
      privateKey: text("client.key"),
    };
    assert.equal(await assertWorks(open("scada", undefined, policy, mode)), "BadUserAccessDenied");
    assert.equal(await assertWorks(open("scada", ann, policy, mode)), "BadNoCommunication");
    assert.equal(await assertWorks(open("scada", bob, policy, mode)), "BadNoCommunication");
  });
}

test("a wrong password is refused, and neither password is recorded", async () => {
  await assert.rejects(open("scada", { ...ann, password: "guesswork" }), /BadUserAccessDenied/);
  await until(() => text("data/audit/audit.jsonl").includes("Wrong password"));
  assert.doesNotMatch(text("data/audit/audit.jsonl") + server.log(), /guesswork|ssword one/);
});

test("an expired certificate is refused", async () => {
  await assert.rejects(open("expired", ann), REFUSED);
  await until(() => /CN=expired has expired/.test(server.log()));
});

test("a revoked certificate is refused", async () => {
  await assert.rejects(open("revoked", ann), REFUSED);
  await until(() => /CN=revoked is revoked/.test(server.log()));
});

test("an untrusted client is refused, and the logged command lets it in", async () => {
  await assert.rejects(open("stranger", ann), REFUSED);
  await assert.rejects(open("stranger", ann), REFUSED);
  const [, thumbprint] = await until(() => server.log().match(/cert trust (\w{40}) --config/));
  assert.equal(server.log().match(/CN=stranger/g).length, 1);
  const shown = new X509Certificate(text("stranger.pem")).fingerprint;
  assert.equal(thumbprint, shown.replaceAll(":", "").toLowerCase());
  admin(["cert", "trust", thumbprint]);
  await assertWorks(open("stranger", ann));
});

test("the plant's CA certifies the running server", async () => {
  writeFileSync(at("server.csr"), admin(["cert", "request"]));
  sign("server");
  writeFileSync(at("chain.pem"), text("ca.pem") + text("server.pem"));
  admin(["cert", "install", at("chain.pem")]);
  await until(() => server.log().includes("now uses the certificate"));
  const client = await open("scada", ann);
  const offered = new X509Certificate(client.session.serverCertificate);
  await client.close();
  assert.equal(offered.issuer, "CN=Plant");
});
