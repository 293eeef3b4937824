import fs from "node:fs";
import zlib from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { SourceResolver } from "../../compiler/sources/resolve.ts";
import { Batch } from "../../runtime/core/batch.ts";
import { fileNameOf, withFileNames } from "../../runtime/input/files/file-names.ts";
import { matchingFiles } from "../../runtime/input/files/patterns.ts";
import { ebcdic, runQuery, Workspace } from "../support/index.js";

const MAP = "RECORD RECFM=FB CODEPAGE=cp037\nK 0 1 CHAR\n";
const DAILY = { "M.map": MAP, "daily/1.dat": ebcdic("A"), "daily/2.dat": ebcdic("B") };
const QUERY = "SELECT K FROM 'daily/*.dat' USING M";
const catalog = (datasets) => ({ "mqfl.json": JSON.stringify({ datasets }) });
const keysOf = ({ stdout }) => stdout.split("\n").slice(1).join("");
const run = (query, files, more) => runQuery(query, { files, format: "csv", ...more });

test("a pattern matches files in name order, in any part of a path", () => {
  const names = [
    "a/9.dat",
    "a/10.dat",
    "a/.9.dat",
    "a/B.DAT",
    "a/d.dat/x",
    "ab/1.dat",
    "c/[1].dat",
  ];
  const space = new Workspace(Object.fromEntries(names.map((name) => [name, ""])));
  for (const [pattern, expected] of Object.entries({
    "a/*.dat": "a/10.dat a/9.dat",
    "a/.*": "a/.9.dat",
    "*/1*.dat": "a/10.dat ab/1.dat",
    "*/1.dat": "ab/1.dat",
    "*/[1]*": "c/[1].dat",
    "a/9*9.dat": "",
    "a/**0*.*t": "a/10.dat",
    "none/*": "",
  })) {
    const found = matchingFiles(space.path(pattern));
    assert.is(
      found.map((file) => file.slice(space.folder.length + 1)).join(" "),
      expected,
      pattern,
    );
  }
});

for (const runtime of ["inline", "tiny"]) {
  test(`the files are listed when the job runs, and none is an error: ${runtime}`, async () => {
    const { workspace } = await run(QUERY, DAILY, { runtime });
    workspace.write("daily/0.dat", "");
    workspace.write("daily/15.dat", ebcdic("C"));
    assert.is(keysOf(workspace.run()), "ACB");
    assert.is(keysOf(workspace.run(["--dd", "daily/*.dat=daily/1*"])), "AC");
    fs.rmSync(workspace.path("daily"), { recursive: true });
    const { status, stdout, stderr } = workspace.run();
    assert.equal([status, stdout], [1, ""]);
    assert.match(stderr, "no file matches daily/*.dat");
    await workspace.compile(QUERY);
  });
}

test("a file whose name has * is read alone", async () => {
  assert.is(keysOf(await run(QUERY, { ...DAILY, "daily/*.dat": ebcdic("Z") })), "Z");
});

test("the catalog and --dd can give a pattern", async () => {
  const files = { ...DAILY, ...catalog({ DAYS: { path: "daily/*.dat", layout: "M.map" } }) };
  assert.is(keysOf(await run("SELECT K FROM DAYS", files)), "AB");
  const query = "SELECT K FROM DD IN USING M";
  const args = ["run", "--format", "csv", "--dd", "IN=daily/*", "-e", query];
  assert.is(keysOf(new Workspace(DAILY).mqflc(args)), "AB");
});

test("the layout may be in the catalog, or beside a file", async () => {
  const query = "SELECT K FROM 'daily/*.dat'";
  const entry = { layout: "M.map" };
  for (const more of [
    catalog({ "daily/*.dat": entry }),
    catalog({ "daily/1.dat": entry, "daily/2.dat": entry }),
    { "daily/2.map": MAP },
  ]) {
    assert.is(keysOf(await run(query, { ...DAILY, ...more })), "AB");
  }
});

test("files that are read in different ways are an error", async () => {
  for (const more of [
    { "daily/1.map": MAP, "daily/2.map": MAP.replace("K 0", "J 0") },
    catalog({ "daily/*.dat": { layout: "M.map" }, "daily/2.dat": { skip: 1 } }),
  ]) {
    const space = new Workspace({ ...DAILY, ...more });
    assert.match((await space.tryCompile("SELECT K FROM 'daily/*.dat'")).report, /1\.dat.*2\.dat/);
  }
});

test("a pattern finds what earlier statements create, and their dictionary", async () => {
  const create = (n) => `SELECT K FROM 'daily/${n}.dat' USING M CREATE 'part${n}';`;
  const { workspace, ...result } = await run(
    `${create(2)} ${create(1)} SELECT K FROM 'part*'`,
    DAILY,
  );
  assert.is(keysOf(result), "AB");
  await workspace.compile("SELECT K FROM 'part*'", { format: "csv" });
  assert.is(keysOf(workspace.run()), "AB");
});

test("many files give one note", async () => {
  const files = Array.from({ length: 2000 }, (_, n) => [`d/${n}.txt`, "AB\nCD\nE\n"]);
  const { stdout, diagnostics } = await run("SELECT COUNT(K) AS N FROM 'd/*.txt' USING M", {
    "M.map": "K 0 4 CHAR\n",
    ...Object.fromEntries(files),
  });
  assert.is(stdout, "N\n6000\n");
  assert.is(diagnostics.length, 1);
});

test("a batch knows its file's name", () => {
  const reader = withFileNames({ batches: () => [new Batch(new Uint8Array(1))] });
  const [batch] = reader.batches({ input: { path: "daily/é.dat" } });
  const { bytes, used } = fileNameOf(batch);
  assert.is(String(Buffer.from(bytes.subarray(0, used + 1))), "é.dat ");
});

test("the records are estimated from the attribute, or else from the files", () => {
  const space = new Workspace({
    ...DAILY,
    ...catalog({ BIG: { records: 5000 }, LINES: { recfm: "TEXT", lrecl: 80, codepage: "latin1" } }),
    EMPTY: "",
    LINES: "ABC\n".repeat(100),
    ZIPPED: zlib.gzipSync(ebcdic("A".repeat(70))),
  });
  const nameOf = (name) => ({ kind: name.includes("/") ? "path" : "dsname", name });
  const resolve = (...names) =>
    new SourceResolver({ root: space.folder }, new Diagnostics()).resolve({
      names: names.map((name) => ({ name: nameOf(name) })),
      using: { kind: "name", name: nameOf("M") },
    });
  const lists = [
    ["BIG"],
    ["daily/*"],
    ["BIG", "daily/*"],
    ["EMPTY"],
    ["LINES"],
    ["ZIPPED"],
    ["NO"],
  ];
  assert.equal(
    lists.map((names) => resolve(...names).estimatedRecords()),
    [5000, 2, 5002, 0, 100, 70, undefined],
  );
  assert.is(resolve("BIG").attributes.records, 5000);
});

test.run();
