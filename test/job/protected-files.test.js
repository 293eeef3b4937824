import fs from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { gzipped } from "../../runtime/job/target/gzip.ts";
import { protectedAs } from "../../runtime/job/target/protected-files.ts";
import { ebcdic, join, PROJECT, runQuery, Workspace } from "../support/index.js";

const COPYBOOK = "       01 R.\n          05 NAME PIC X(6).\n";
const FILES = { T: ebcdic("ALPHA BETA  "), "T.cpy": COPYBOOK, "mqfl.json": "{}" };

test("a name that finds a layout by its extension makes a new file, which a later statement reads", async () => {
  const query = "SELECT NAME FROM T USING SALES CREATE SALES; SELECT * FROM SALES";
  const { stdout, workspace } = await runQuery(query, {
    files: { ...FILES, "sales.txt": COPYBOOK },
    format: "csv",
  });
  assert.is(stdout, "NAME\nALPHA\nBETA\n");
  assert.is(workspace.read("sales.txt"), COPYBOOK);
});

test("the compiler refuses a target that is a layout, a member of one, or the catalog", async () => {
  const space = new Workspace({
    ...FILES,
    "T.cpy": "       COPY PART.\n",
    PART: "       COPY REST.\n",
    "REST.cpy": COPYBOOK,
  });
  for (const [target, what] of [
    ["'T.cpy'", "a layout"],
    ["PART", "a layout"],
    ["'mqfl.json'", "the catalog"],
  ]) {
    const { report } = await space.tryCompile(`SELECT NAME FROM T CREATE ${target}`);
    assert.match(report, new RegExp(`MQ4308.*which is ${what}`));
  }
});

test("a job refuses to replace its query, the catalog, a job or a layout, also through a link", async () => {
  const query = "SELECT NAME\nFROM T CREATE DD OUT\n";
  const space = new Workspace({
    ...FILES,
    "q.sql": query.replaceAll("\n", "\r\n"),
    "old.txt": "old",
  });
  space.write("other.js", (await space.compile("SELECT * FROM T")).code);
  await space.compile(query);
  fs.symlinkSync("T.cpy", space.path("link"));
  const kept = {
    "q.sql": "the query",
    "mqfl.json": "the catalog",
    "other.js": "a job",
    link: "a layout",
  };
  for (const [file, what] of Object.entries(kept)) {
    const before = space.read(file);
    const { status, stderr } = space.run(["--dd", `OUT=${file}`]);
    assert.equal([status, space.read(file)], [1, before]);
    assert.match(stderr, `would replace ${file}, which is ${what}`);
  }
  assert.is(space.run(["--dd", "OUT=old.txt"]).status, 0);
  assert.is.not(space.read("old.txt"), "old");
});

test("-o replaces no layout, though the query does not use it", () => {
  const space = new Workspace({ ...FILES, "other.cpy": COPYBOOK });
  assert.is(space.mqflc(["-e", "SELECT * FROM T", "-o", "other.cpy"]).status, 2);
  assert.is(space.read("other.cpy"), COPYBOOK);
});

test("layouts are known however they were saved, and results are not taken for them", () => {
  const cards = join(
    COPYBOOK.trimEnd()
      .split("\n")
      .map((line) => ebcdic(line, 80)),
  );
  const layouts = {
    "cards.txt": cards,
    "wide.txt": Buffer.from(`\ufeff${COPYBOOK}`, "utf16le"),
    "dsect.txt": "R        DSECT\nA        DS    F\n",
    "only.map": "INCLUDE OTHER\n",
  };
  const results = {
    "link.txt": " INCLUDE SYSLIB(MEMBER)\n",
    "report.txt": "NAME  KIND  RECFM\nA     DS    F\n",
    "rows.csv": `LINE\n${COPYBOOK}`,
    "inserts.sql": "SELECT 1;\n",
    records: FILES.T,
  };
  const space = new Workspace({ ...layouts, ...results });
  const kindOf = (file) => protectedAs(space.path(file), space.folder, "SELECT * FROM T");
  for (const file in layouts) assert.is(kindOf(file), "a layout", file);
  for (const file in results) assert.is(kindOf(file), undefined, file);
  const builtIn = path.join(PROJECT, "templates/layouts");
  for (const file of fs.readdirSync(builtIn))
    assert.is(protectedAs(path.join(builtIn, file), "."), "a layout");
});

test("a target that ends in .gz is compressed, in the form that the rest of its name says", async () => {
  const { workspace } = await runQuery(
    "SELECT * FROM T CREATE 'k.jsonl.gz'; SELECT * FROM T CREATE 'copy.gz'",
    { files: FILES },
  );
  assert.is(
    String(gunzipSync(workspace.bytes("k.jsonl.gz"))),
    '{"NAME":"ALPHA"}\n{"NAME":"BETA"}\n',
  );
  assert.equal(gunzipSync(workspace.bytes("copy.gz")), FILES.T);
});

test("gzip's bytes do not depend on the chunks, and may be of no input", async () => {
  const compress = async (chunks) => {
    const parts = [];
    for await (const part of gzipped(chunks)) parts.push(part);
    return Buffer.concat(parts);
  };
  const text = Buffer.from(Array.from({ length: 900_000 }, (_, n) => n * 7).join("\n"));
  const whole = await compress([text]);
  assert.ok(gunzipSync(whole).equals(text));
  assert.ok(whole.equals(await compress([text.subarray(0, 333), text.subarray(333)])));
  assert.is(gunzipSync(await compress([])).length, 0);
});

test.run();
