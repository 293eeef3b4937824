// Trees built from the parts of queries, to show that any operator can feed any other.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/analyze.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { emitJob } from "../../compiler/emit/emit.ts";
import { verify } from "../../compiler/emit/verify.ts";
import { apply } from "../../compiler/functions/table.ts";
import { generate } from "../../compiler/generate/generate.ts";
import { Workspace } from "../support/index.js";
import { assertRows, range, table } from "./support.js";

// Each row is [ID, K, AMOUNT].
const A = range(3000).map((id) => [id, (id * 7) % 500, (id * id) % 97]);
const B = range(700).map((id) => [id, (id * 3) % 400, id % 5]);
const C = range(300).map((id) => [id, id % 250, id % 4]);

const files = Object.entries({ A, B, C }).map(([name, rows]) =>
  table(
    name,
    rows.map((row) => row.slice(1)),
  ),
);
const workspace = new Workspace(Object.assign({}, ...files));

/** The relation of a query, and its columns. */
function checked(text) {
  const options = { root: workspace.folder, format: "csv" };
  const [statement] = analyze({ name: "q.sql", text }, options, new Diagnostics()).statements;
  return { ...statement, values: statement.columns.map(({ value }) => value) };
}

function join(type, left, leftKey, right, rightKey) {
  return { kind: "join", type, left, right, on: [apply("=", [leftKey, rightKey])] };
}

function joined(lefts, leftKey, rights, rightKey, keepsLeft) {
  return lefts.flatMap((left) => {
    const matches = rights.filter((right) => right[rightKey] === left[leftKey]);
    const missing = keepsLeft ? [[...left, ...rights[0].map(() => "")]] : [];
    return matches.length > 0 ? matches.map((right) => [...left, ...right]) : missing;
  });
}

function sumsBy(rows, key, value) {
  const sums = new Map();
  for (const row of rows) sums.set(row[key], (sums.get(row[key]) ?? 0) + row[value]);
  return [...sums];
}

/** Runs a tree on one thread and on three, in memory and spilling, and tiny. */
async function assertGives(relation, values, expected) {
  assert.ok(expected.length > 5);
  const columns = values.map((value) => ({ name: value.name, value }));
  const statement = { ...checked("SELECT ID FROM A"), relation, columns };
  for (const runtime of ["inline", "tiny"]) {
    const job = generate(
      { text: "", parameters: [], statements: [statement] },
      { kind: "command", isTiny: runtime === "tiny" },
    );
    const { code, importing } = await emitJob(job, "", runtime);
    const diagnostics = new Diagnostics();
    verify(importing, diagnostics);
    assert.equal(diagnostics.all, []);
    workspace.write("job.js", code);
    const runs =
      runtime === "tiny"
        ? ["--memory 8K"]
        : ["--threads 1", "--threads 3", "--threads 3 --memory 8K"];
    for (const flags of runs) {
      const { status, stdout, stderr } = workspace.run(`${flags} --stats`.split(" "));
      assertRows({ status, messages: stderr, rows: stdout.split("\n").slice(1, -1) }, expected);
      assert.is(JSON.parse(stderr).rowsWritten, expected.length);
    }
  }
}

test("a join feeds the left of another", async () => {
  const first = checked("SELECT A.ID, A.K, B.ID, B.AMOUNT FROM A JOIN B ON K = K");
  const second = checked("SELECT K, ID FROM C");
  const pairs = joined(A, 1, B, 1).map((row) => [row[0], row[1], row[3], row[5]]);
  await assertGives(
    join("left", first.relation, first.values[2], second.relation, second.values[0]),
    [...first.values, ...second.values],
    joined(
      pairs,
      2,
      C.map(([id, key]) => [key, id]),
      0,
      true,
    ),
  );
});

test("groups feed the right of a join", async () => {
  const rows = checked("SELECT ID, K FROM A");
  const groups = checked("SELECT K, SUM(AMOUNT) FROM B");
  await assertGives(
    join("left", rows.relation, rows.values[1], groups.relation, groups.values[0]),
    [...rows.values, ...groups.values],
    joined(
      A.map((row) => row.slice(0, 2)),
      1,
      sumsBy(B, 1, 2),
      0,
      true,
    ),
  );
});

test("a sort feeds a limit, which feeds a join", async () => {
  const top = checked("SELECT ID, K FROM A ORDER BY K D LIMIT 900");
  const rows = checked("SELECT K, ID FROM B");
  const first = A.toSorted((a, b) => b[1] - a[1]).slice(0, 900);
  await assertGives(
    join("inner", top.relation, top.values[1], rows.relation, rows.values[0]),
    [...top.values, ...rows.values],
    joined(
      first.map((row) => row.slice(0, 2)),
      1,
      B.map(([id, key]) => [key, id]),
      0,
    ),
  );
});

test("groups feed a grouping", async () => {
  const { relation, values } = checked("SELECT K, SUM(AMOUNT) FROM A");
  const [key, total] = values;
  const result = { ...total, id: 99, name: "SUM(K)" };
  const calls = [{ function: "SUM", argument: key, result }];
  await assertGives(
    { kind: "aggregate", input: relation, keys: [total], calls },
    [total, result],
    sumsBy(sumsBy(A, 1, 2), 1, 0),
  );
});

test.run();
