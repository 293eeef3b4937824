// The pages about the language, against the function table and against real jobs.
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { NAMED_FUNCTIONS, SYNONYMS } from "../../compiler/functions/table.ts";
import { ebcdic, hex, join, packed, PROJECT, Workspace } from "../support/index.js";
import { blocksOf, read, rowsOf } from "./pages.js";

const FUNCTIONS = "docs/functions.md";

const unquoted = (cell) => /^`(.*)`$/.exec(cell)[1];

/** The record that the reference describes. */
const SAMPLE = {
  "sample.map": [
    "DSNAME 0 20 CHAR",
    "COST * 3 PACKED(2)",
    "MADE * 4 PACKED DATE=YYYYDDD",
    "USED * 4 PACKED DATE=YYYYDDD",
    "CLOCK * 8 HEX",
    "SECTION PART AT 0 COUNT 1\nINITIAL 0 1 CHAR\nEND",
  ].join("\n"),
  "sample.dat": join(
    ebcdic("PAY.MASTER.G0001V00", 20),
    packed(1050, 3),
    packed(2024031, 4),
    packed(0, 4),
    hex(/X'(\w{16})'/.exec(read(FUNCTIONS))[1]),
  ),
};

/** The values of a line of JSON as they are spelled, since parsing would drop a number's zeros. */
function valuesOf(line) {
  return Array.from(line.matchAll(/"C\d+":(?:"([^"]*)"|([^,}]+))/g), ([, text, other]) =>
    other === "null" ? "NULL" : (text ?? other),
  );
}

function storageExamples() {
  const workspace = new Workspace();
  for (const name of ["volumes-nearly-full", "stale-without-backup", "table-for-each-type"])
    fs.cpSync(path.join(PROJECT, "examples", name), workspace.folder, { recursive: true });
  return workspace;
}

test("the reference has each form of each function, and no other", () => {
  const documented = rowsOf(FUNCTIONS).flatMap((row) => row.Function || []);
  const forms = [...NAMED_FUNCTIONS.values()].flatMap(({ signatures }) =>
    signatures.map(({ form }) => form),
  );
  assert.equal(documented.map(unquoted).sort(), forms.sort());
});

test("each form has an example that calls it", () => {
  for (const row of rowsOf(FUNCTIONS).filter((row) => row.Function))
    assert.match(row.Example, /\w+\(/.exec(row.Function)[0]);
});

test("the reference has each synonym, and no other", () => {
  const rows = rowsOf(FUNCTIONS).filter((row) => row.Means);
  assert.equal(
    Object.fromEntries(rows.map((row) => [row.Name, row.Means].map(unquoted))),
    SYNONYMS,
  );
});

test("each example of a function or an expression has the result shown", async () => {
  const shown = [FUNCTIONS, "docs/expressions.md"]
    .flatMap(rowsOf)
    .filter((row) => row.Example)
    .map((row) => [row.Example, row.Result].map(unquoted));
  const items = shown.map(([example], at) => `${example} AS C${at}`);
  const workspace = new Workspace(SAMPLE);
  const query = `SELECT ${items.join(",\n")} FROM SAMPLE, UNNEST(PART) AS P`;
  const { report } = await workspace.compile(query, { format: "jsonl" });
  const { stdout, stderr } = workspace.run();
  assert.is(report + stderr, "");
  assert.equal(
    valuesOf(stdout).map((value, at) => [shown[at][0], value]),
    shown,
  );
});

test("each query on the page of queries gives rows", async () => {
  const declares = (query) => Number(query.startsWith("DECLARE"));
  const queries = blocksOf("docs/queries.md")
    .map(({ text }) => text)
    .sort((a, b) => declares(b) - declares(a));
  const workspace = storageExamples();
  const { report } = await workspace.compile(
    queries.map((query, at) => `${query} CREATE '${at}.jsonl';`).join("\n"),
  );
  assert.is(report + workspace.run(["--today", "2025-06-30"]).stderr, "");
  for (const [at, query] of queries.entries()) assert.ok(workspace.read(`${at}.jsonl`), query);
});

test("the page of plans shows its query's plan", () => {
  const [query, plan] = blocksOf("docs/plans.md");
  assert.fixture(storageExamples().mqflc(["explain", "-e", query.text]).stdout, plan.text);
});

test.run();
