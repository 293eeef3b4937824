import fs from "node:fs";
import path from "node:path";
import { mock } from "node:test";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findInputs, targetPath } from "../../runtime/index.ts";
import { ebcdic, join, Workspace } from "../support/index.js";
import { newRun } from "./reading.js";

const dsname = (name, member) => ({ kind: "dsname", name, member });
const ABC = dsname("A.B.C");
const INPUT = { kind: "ddname", name: "INPUT" };

/** Looks for a name among empty files, and gives paths from the root, or the error. */
function look(name, names, { dd = {}, catalog, asTarget } = {}) {
  const workspace = new Workspace(Object.fromEntries(names.map((file) => [file, ""])));
  if (catalog) workspace.write("mqfl.json", catalog);
  const bound = Object.entries(dd).map(([key, files]) => [
    key,
    files.map((file) => workspace.path(file)),
  ]);
  const run = newRun({ root: workspace.folder, dd: Object.fromEntries(bound) });
  try {
    const found = asTarget
      ? [targetPath(name, run.places)]
      : findInputs({ datasets: [{ name }] }, run).map((file) => file.path);
    return found.map((file) => path.relative(workspace.folder, file)).join(" ");
  } catch (error) {
    return [error.message, ...error.hints].join("\n").replaceAll(workspace.folder, "ROOT");
  }
}

const catalogOf = (datasets) => JSON.stringify({ datasets }, null, 1);

test("finds a name in any case, as Zowe's folders, or with an extension", () => {
  for (const file of ["A.B.C", "a.b.c", "a/b/c", "A.B.C.dat", "a/b/c.txt", "a.B.c.gz"]) {
    assert.is(look(ABC, [file, "A.B.C.BACKUP", "A.B.C.DAT", "A.B"]), file);
  }
  assert.is(look(ABC, ["A.B.C", "A.B.C.dat"]), "A.B.C");
  assert.is(look(dsname("A.B"), ["a/b/c", "a/b.bin"]), "a/b.bin");
  for (const file of ["A.B/M", "a/b/m", "a/b/m.txt"]) {
    assert.is(look(dsname("A.B", "M"), [file]), file);
  }
});

test("names both of two equal candidates, and every place of a missing one", () => {
  assert.match(look(ABC, ["A.B.C", "a/b/c"]), "could be ROOT/A.B.C or ROOT/a/b/c");
  assert.match(look(ABC, ["A.B.C.dat", "A.B.C.bin"]), "ROOT/A.B.C.bin or ROOT/A.B.C.dat");
  assert.match(look(ABC, ["A.B.C.DAT"]), /--dd.*ROOT\/mqfl.json.*A\.B\.C or a\/b\/c under ROOT/s);
  assert.match(look(INPUT, []), "$DD_INPUT");
  assert.match(look(ABC, [], { dd: { "A.B.C": ["gone"] } }), "(ROOT/gone): no such file");
  assert.match(look(ABC, ["f/x"], { dd: { "A.B.C": ["f"] } }), "is a folder");
});

test("takes --dd, then the environment, then the catalog, then the root", () => {
  const files = ["one", "two", "listed", "INPUT"];
  const catalog = catalogOf({ input: { path: "listed" } });
  assert.is(look(INPUT, files), "INPUT");
  assert.is(look(INPUT, files, { catalog }), "listed");
  process.env.DD_INPUT = "/nowhere/at/all";
  try {
    assert.match(look(INPUT, files, { catalog }), "/nowhere/at/all");
    assert.is(look(dsname("INPUT"), files, { catalog }), "listed");
    assert.is(look(INPUT, files, { catalog, dd: { Input: ["two"], INPUT: ["one"] } }), "two one");
  } finally {
    delete process.env.DD_INPUT;
  }
});

test("finds a member in the folder that its library is bound to", () => {
  assert.is(look(dsname("A.B", "M"), ["lib/m.txt"], { dd: { "A.B": ["lib"] } }), "lib/m.txt");
});

test("reads the catalog as people save it", () => {
  const text = catalogOf({ "A.B.C": { path: "café" } });
  const cards = text.split("\n").map((line, n) => line.padEnd(72) + String(n).padStart(8, "0"));
  for (const catalog of [
    `\ufeff${text.replaceAll("\n", "\r\n")}\r\n\x1a`,
    text.replaceAll("\n", "\r").replaceAll(" ", "\xa0"),
    Buffer.from(text, "latin1"),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "utf16le").swap16(),
    cards.join("\n"),
    join(cards.map((card) => ebcdic(card))),
  ]) {
    assert.is(look(ABC, ["café"], { catalog }), "café");
  }
});

test("stops on a catalog that might mean another file", () => {
  for (const [catalog, expected] of [
    ["{", "cannot read the catalog ROOT/mqfl.json"],
    ['{"dataset": {}}', 'unknown attribute "dataset"'],
    [catalogOf({ "A.B.C": { pth: "x" } }), 'unknown attribute "pth"'],
    [catalogOf({ "A.B.C": { path: 1 } }), "is not a file's name"],
    [catalogOf({ "A.B.C": {}, "a.b.c": {} }), "two entries"],
  ]) {
    assert.match(look(ABC, ["A.B.C"], { catalog }), expected);
  }
});

test("lists a folder once for a whole list of names, and afresh for the next list", () => {
  const workspace = new Workspace({ A: "", "b.dat": "", c: "" });
  const find = (...names) =>
    findInputs(
      { datasets: names.map((name) => ({ name: dsname(name) })) },
      newRun({ root: workspace.folder }),
    ).map((file) => path.basename(file.path));
  const listing = mock.method(fs, "readdirSync");
  try {
    assert.equal(find("A", "B", "C"), ["A", "b.dat", "c"]);
    assert.is(listing.mock.callCount(), 1);
  } finally {
    listing.mock.restore();
  }
  workspace.write("B", "");
  assert.equal(find("B"), ["B"]);
});

test("writes a target over its existing file, or makes one in upper case", () => {
  const target = (name, files, options) => look(name, files, { ...options, asTarget: true });
  assert.is(target(ABC, []), "A.B.C");
  assert.is(target(ABC, ["a/b/c.txt"]), "a/b/c.txt");
  assert.is(target(ABC, ["A.B.C.gz"]), "A.B.C");
  assert.is(target(dsname("A.B", "M"), []), "A.B/M");
  assert.is(target({ kind: "path", name: "out/x.csv" }, []), "out/x.csv");
  assert.match(target(INPUT, [], { dd: { INPUT: ["a", "b"] } }), "bound to 2 files");
});

test.run();
