import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, hex, join, packed } from "../support/index.js";
import { assertRows, compiled } from "./support.js";

const BAD = "bad";
const SETTINGS = ["--threads 1", "--threads 3 --memory 2K"];

/** Records of a type, a packed key and a packed value. The fields' names start with the table's. */
function table(name, rows) {
  const number = (value) => (value === BAD ? hex("FFFF") : packed(value, 2));
  return {
    [name]: join(rows.map(([type, key, value = 0]) => [ebcdic(type), number(key), number(value)])),
    [`${name}.map`]: `RECORD RECFM=FB CODEPAGE=cp037\n${name}T 0 1 CHAR\n${name}K * 2 PACKED\n${name}V * 2 PACKED`,
  };
}

const joins = (kind) =>
  ["", "NOSORT"].map((promise) => `FROM ${promise} L ${kind} JOIN ${promise} R ON LK = RK`);

test("a skipped record has had no partner, and is counted once", async () => {
  const left = table("L", [
    ["A", 1, 10],
    ["A", 1, 11],
    ["A", 2, BAD],
    ["A", 3, BAD],
  ]);
  const right = table("R", [
    ["A", 1, BAD],
    ["A", 2, 20],
    ["A", 2, 21],
    ["A", 3, BAD],
  ]);
  for (const from of joins("FULL")) {
    const run = await compiled(`SELECT LV, RV ${from}`, left, right);
    for (const flags of SETTINGS) {
      const result = run(`--on-invalid skip ${flags}`);
      assertRows(result, [
        [10, ""],
        [11, ""],
        ["", 20],
        ["", 21],
      ]);
      assert.is(result.stats.invalidValues, 4);
    }
  }
});

test("a record that one pair finds invalid is gone from its earlier pairs too", async () => {
  const left = table("L", [
    ["A", 1],
    ["B", 1],
  ]);
  const query = "SELECT LT, RT FROM L LEFT JOIN R ON LK = RK WHERE LT = 'A' OR RV > 0";
  const run = await compiled(query, left, table("R", [["X", 1, BAD]]));
  assertRows(run("--on-invalid skip"), [["A", ""]]);
});

test("skip drops no record whose bad bytes are never needed", async () => {
  const query = "SELECT LK, RV FROM L LEFT JOIN R ON LK = RK WHERE RT IS NULL";
  const run = await compiled(
    query,
    table("L", [
      ["A", 1],
      ["A", 2],
    ]),
    table("R", [
      ["X", 1, BAD],
      ["X", 7, BAD],
    ]),
  );
  const result = run("--on-invalid skip");
  assertRows(result, [[2, ""]]);
  assert.is(result.stats.invalidValues, 0);
});

test("a term on one source guards its key wherever it stands, with NOSORT or without", async () => {
  const left = table("L", [
    ["H", BAD, BAD],
    ["D", 1, 5],
    ["T", BAD, BAD],
  ]);
  const right = table("R", [
    ["H", BAD],
    ["D", 1, 9],
  ]);
  const where =
    "WHERE RV > LV AND (LV > 0 AND NOT (LT <> 'D' OR RK < 0)) AND (RT = 'D' OR RT IS NULL)";
  for (const from of joins("LEFT")) {
    assertRows((await compiled(`SELECT LV, RV ${from} ${where}`, left, right))(), [[5, 9]]);
  }
});

test("IS NULL does not hide a bad key from a search for rows without a match", async () => {
  const query = "SELECT LK FROM L LEFT JOIN R ON LK = RK WHERE RT IS NULL";
  const { status, messages } = (
    await compiled(query, table("L", [["A", 1]]), table("R", [["X", BAD]]))
  )();
  assert.is(status, 1);
  assert.match(messages, /R.*record 1: RK/);
});

test("under null, a bad key breaks no NOSORT promise and parts no equal keys", async () => {
  const left = table("L", [
    ["A", 5, 1],
    ["A", BAD, 2],
    ["A", 5, 3],
  ]);
  const right = table("R", [
    ["A", 5, 7],
    ["A", BAD, 8],
    ["A", 5, 9],
  ]);
  for (const from of joins("FULL")) {
    const run = await compiled(`SELECT LV, RV ${from} ORDER BY LV, RV`, left, right);
    assertRows(run("--on-invalid null"), [
      ["", 8],
      [1, 7],
      [1, 9],
      [2, ""],
      [3, 7],
      [3, 9],
    ]);
  }
  const descending = table("L", [
    ["A", 5],
    ["A", BAD],
    ["A", 4],
  ]);
  const run = await compiled(`SELECT LV ${joins("FULL")[1]}`, descending, right);
  assert.match(run("--on-invalid null").messages, "record 3: its ON key is below");
});

test.run();
