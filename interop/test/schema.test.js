// The JSON Schema for editors must agree with the parser.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import Ajv from "ajv";
import yaml from "js-yaml";
import { instrua, root, scratch } from "./support.js";

const config = join(root, "config");
const schema = JSON.parse(readFileSync(join(config, "instrua.schema.json"), "utf8"));
const fits = new Ajv({ strict: false }).compile(schema);

test("every example fits the schema", () => {
  const examples = readdirSync(config).filter((name) => name.endsWith(".yaml"));
  assert.ok(examples.length >= 5);
  for (const name of examples) {
    const example = yaml.load(readFileSync(join(config, name), "utf8"));
    assert.ok(fits(example), `${name}: ${JSON.stringify(fits.errors)}`);
  }
});

test("the schema and the parser refuse the same mistakes", () => {
  const line = 'line: {tcp: "192.0.2.10:5000"}';
  const file = join(scratch(), "lab.yaml");
  for (const [settings, valid] of [
    [`type: uio5144, ${line}, poll: 50ms`, true],
    [`type: uio5144, ${line}, poll: 50`, false],
    [`type: uio5144, ${line}, machine-id: "1"`, false],
    [`type: uio5144`, false],
    [`type: uio, ${line}`, false],
  ]) {
    const text = `instruments: {Dio1: {${settings}}}`;
    writeFileSync(file, text);
    assert.equal(fits(yaml.load(text)), valid, text);
    assert.equal(instrua(["check", file]).status, valid ? 0 : 2, text);
  }
});
