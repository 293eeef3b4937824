import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { LABELS } from "../../compiler/generate/labels.ts";
import { PROJECT, Workspace } from "../support/index.js";

const example = (file) => fs.readFileSync(path.join(PROJECT, "examples/first-query", file));
const QUERY = String(example("query.sql"));
const DATA = example("inventory.dat");

async function firstExample(options, query = QUERY) {
  const space = new Workspace({ "inventory.dat": DATA, "inventory.cpy": example("inventory.cpy") });
  return Object.assign(space, await space.compile(query, options));
}

const tiny = (query) => firstExample({ runtime: "tiny" }, query);

test("the README's job has at most 100,000 bytes, with room for a query that is a little larger", async () => {
  const size = Buffer.byteLength((await firstExample()).code);
  assert.ok(size <= 99_300, `it has ${size}`);
});

test("its tiny job has at most 35,000 bytes, in short lines, with comments", async () => {
  const { code } = await tiny();
  assert.ok(Buffer.byteLength(code) <= 35_000, `it has ${Buffer.byteLength(code)}`);
  assert.ok(code.split("\n").every((line) => line.length <= 400));
  assert.ok(code.split("function linkRuntime")[1].match(/^\/\/ /gm).length > 30);
  assert.not.match(code, /worker_threads|zlib|setInterval/);
});

test("a tiny job reads a pipe, and refuses to read it twice", async () => {
  const space = await tiny();
  const fromPipe = space.run(["--dd", "INVENTORY=-"], { input: DATA });
  assert.is(fromPipe.stdout, space.run().stdout);
  const twice = space.run(["--dd", "INVENTORY=-", "--dd", "INVENTORY=-"], { input: DATA });
  assert.is(twice.status, 1);
  assert.match(twice.stderr, "has already read");
});

test("a tiny job refuses gzip, a self-defining file and a cut one, before any row", async () => {
  const space = await tiny();
  const stored = await firstExample({ format: "dictionary" });
  for (const [bytes, words] of [
    [zlib.gzipSync(DATA), /compressed with gzip[^]*gunzip it/],
    [stored.run().output, /is self-defining/],
    [DATA.subarray(0, -1), /no multiple of the record length 64: 63 remain/],
  ]) {
    space.write("inventory.dat", bytes);
    const { status, stdout, stderr } = space.run();
    assert.equal([status, stdout], [1, ""]);
    assert.match(stderr, words);
  }
});

test("a tiny job names the record and field of an invalid value, and keeps its target", async () => {
  const space = await tiny("SELECT ALLOC-KB FROM INVENTORY USING INVENTORY CREATE 'out.csv'");
  space.write("inventory.dat", Buffer.from(DATA).fill(0xff, 64 + 52, 64 + 53));
  space.write("out.csv", "old");
  assert.match(space.run().stderr, /record 2: ALLOC-KB at offset 52/);
  assert.is(space.read("out.csv"), "old");
  assert.match(space.run(["--on-invalid", "skip"]).stderr, "1 invalid record skipped");
  assert.is(space.read("out.csv").split("\n").length, DATA.length / 64 + 1);
});

test("a tiny job compresses only a target that the query names so", async () => {
  const named = await tiny("SELECT VOLSER FROM INVENTORY USING INVENTORY CREATE 'out.csv.gz'");
  named.run();
  assert.match(String(zlib.gunzipSync(named.bytes("out.csv.gz"))), /^VOLSER\n/);
  const bound = await tiny("SELECT VOLSER FROM INVENTORY USING INVENTORY CREATE DD OUT");
  assert.match(bound.run(["--dd", "OUT=out.gz"]).stderr, "cannot compress out.gz");
  assert.not.ok(bound.list().includes("out.gz"));
});

test("a tiny job follows the catalog's path, and says if it cannot read the catalog", async () => {
  const space = await tiny();
  const catalog = '\ufeff{"datasets": {"inventory": {"path": "none.dat"}}}';
  space.write("none.dat", "");
  space.write("mqfl.json", catalog);
  assert.match(space.run(["--stats"]).stderr, '"recordsRead":0');
  space.write("mqfl.json", Buffer.from(catalog, "utf16le"));
  assert.match(space.run().stderr, /cannot read the catalog[^]*UTF-8/);
});

test("each label in the runtime is one that the linker knows", () => {
  const folder = path.join(PROJECT, "runtime");
  const files = fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".ts"));
  const text = files.map((file) => fs.readFileSync(path.join(folder, file), "utf8")).join("\n");
  assert.equal([...new Set(text.match(/\b(IF|NOT)_[A-Z]+(?=: )/g))].sort(), LABELS.toSorted());
});

test.run();
