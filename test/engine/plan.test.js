import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/analyze.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { explain } from "../../compiler/plan/explain.ts";

import { normalizeText } from "../../compiler/text/read-text.ts";
import { Workspace } from "../support/index.js";

const workspace = new Workspace({
  "L.map": "LKEY 0 4 BINARY\nLNAME * 8 CHAR\nLCOST * 3 PACKED\n",
  "R.map": "RKEY 0 2 BINARY\nRNAME * 8 CHAR\nRCOST * 3 PACKED\n",
  "mqfl.json": JSON.stringify({
    datasets: { L: { layout: "L.map", key: "LKEY" }, R: { layout: "R.map" } },
  }),
  L: "",
  R: "",
});

/** The lines of a plan that say where rows are filtered and joined. */
function decisions(query) {
  const diagnostics = new Diagnostics();
  const program = analyze(
    normalizeText("q.sql", query, diagnostics),
    { root: workspace.folder },
    diagnostics,
  );
  return explain(program).match(
    /(Pushed \w+|Filter|(Hash|Merge) join, \w+$|from key).*|\w+ join, \w+/gm,
  );
}

const joining = (kind, where) =>
  decisions(`SELECT LKEY FROM L ${kind} JOIN R ON LKEY = RKEY WHERE ${where}`);

test("terms about one source go below an inner join, and others stay above it", () => {
  assert.equal(joining("INNER", "RNAME = 'B' AND LNAME < RNAME AND LKEY > 1"), [
    "Pushed filter LKEY > 1",
    "Pushed filter RNAME = 'B'",
    "Hash join, inner",
    "Filter LNAME < RNAME",
  ]);
  assert.equal(joining("INNER", "LKEY > 1 OR RKEY > 1"), [
    "Hash join, inner",
    "Filter LKEY > 1 OR RKEY > 1",
  ]);
});

test("a term that NULLs can meet stays above an outer join", () => {
  assert.equal(joining("LEFT", "RKEY IS NULL AND LKEY > 1"), [
    "Pushed filter LKEY > 1",
    "Hash join, left",
    "Filter RKEY IS NULL",
  ]);
  assert.equal(joining("RIGHT", "LNAME IS NOT NUMERIC"), [
    "Hash join, right",
    "Filter NOT LNAME IS NUMERIC",
  ]);
});

test("an outer join is narrowed where WHERE drops its extra rows", () => {
  assert.equal(joining("LEFT", "RKEY > 1"), ["Pushed filter RKEY > 1", "Hash join, inner"]);
  assert.equal(joining("FULL", "LKEY > 1"), ["Pushed filter LKEY > 1", "Hash join, left"]);
});

test("a term that can fail is tested again after the join, and the other source's terms wait for it", () => {
  assert.equal(joining("INNER", "LCOST > 1 AND RKEY > 1"), [
    "Pushed prefilter LCOST > 1",
    "Hash join, inner",
    "Filter LCOST > 1 AND RKEY > 1",
  ]);
});

test("cheap terms go first, but never past one that can fail", () => {
  assert.equal(
    decisions("SELECT LKEY FROM L WHERE LNAME LIKE '%A%' AND LKEY > 1 AND LCOST > 1 AND LKEY < 9"),
    ["Filter LKEY > 1 AND LNAME LIKE '%A%' AND LCOST > 1 AND LKEY < 9"],
  );
});

test("a join merges only if both sources are NOSORT", () => {
  assert.equal(decisions("SELECT LKEY FROM NOSORT L JOIN NOSORT R ON LKEY = RKEY"), [
    "Merge join, inner",
  ]);
  assert.equal(decisions("SELECT LKEY FROM NOSORT L JOIN R ON LKEY = RKEY"), ["Hash join, inner"]);
});

test("a merge across code pages says that it sorts the second source", () => {
  const files = {
    "A.map": "RECORD CODEPAGE=cp037\nK 0 4 CHAR",
    "B.map": "RECORD CODEPAGE=cp500\nK 0 4 CHAR",
  };
  const query = "SELECT COUNT(*) FROM NOSORT A JOIN NOSORT B ON K = K";
  assert.match(
    new Workspace(files).mqflc(["explain", "-e", query]).stdout,
    "pipeline 2 is sorted first",
  );
});

test("FROMKEY seeks only by the declared key", () => {
  assert.equal(decisions("SELECT LKEY FROM L FROMKEY LKEY = 5"), [
    "from key LKEY = 5, found by binary search",
  ]);
  assert.equal(decisions("SELECT LKEY FROM L FROMKEY LCOST = 5"), [
    "from key LCOST = 5, found by reading",
  ]);
});

test("mqflc explain shows each step in order", () => {
  const query =
    "SELECT LNAME, SUM(LCOST) AS TOTAL FROM L WHERE LKEY > 1 HAVING COUNT(*) > 2 ORDER BY TOTAL D LIMIT 3 CREATE 'top.csv'";
  const { status, stdout } = workspace.mqflc(["explain", "-e", query]);
  assert.is(status, 0);
  const steps = [
    "Scan L",
    "recfm FB, lrecl 15, cp037",
    "LCOST  offset 12, length 3, packed decimal",
    "Filter LKEY > 1",
    "Group by LNAME",
    "Filter COUNT(*) > 2",
    "Sort by SUM(LCOST) D",
    "keep only the top 3 rows",
    "Write csv to top.csv",
  ];
  steps.reduce((from, step) => {
    assert.match(stdout.slice(from), step);
    return stdout.indexOf(step, from);
  }, 0);
});

test.run();
