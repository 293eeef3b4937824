// Queries at the limits: no stack overflows, and the job grows in step with the query.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "../../compiler/generate/generate.ts";
import { range, table } from "../engine/support.js";
import { check } from "../language/support.js";
import { SharedJob } from "./support.js";

const files = table("Z", [
  [2, 10],
  [1, 20],
  [3, 30],
]);
const job = new SharedJob(files);

const list = (count, make, separator = " ") => range(count).map(make).join(separator);
const nest = (count, wrap, inner) => range(count).reduce(wrap, inner);
const value = (text) => `SELECT ${text} AS X FROM Z`;
const nested =
  (wrap, inner = "AMOUNT") =>
  (count) =>
    value(nest(count, wrap, inner));
const FIRST = "SELECT ID, AMOUNT AS X FROM Z";
const chain = (step) => (count) =>
  `WITH W0 AS (${FIRST}), ${list(count, (n) => `W${n} AS (${step(`W${n - 1}`)})`, ", ")} SELECT X FROM W${count}`;

/** For each: how far it goes, the query of any size, and the rows of the largest or of a given size. */
const SHAPES = {
  joins: [
    63,
    (count) =>
      `SELECT T${count}.AMOUNT FROM Z T0 ${list(count, (n) => `JOIN Z T${n} ON T${n - 1}.ID = T${n}.ID`)} ORDER BY 1`,
    "10 20 30",
  ],
  unions: [
    64,
    (count) => list(count, (n) => `SELECT MOD(ID + ${n}, 4) FROM Z`, " UNION "),
    "2 3 0 1",
  ],
  subqueries: [
    63,
    (count) =>
      nest(count, (inner) => `SELECT ID FROM Z WHERE ID IN (${inner})`, "SELECT ID + 1 FROM Z"),
    "2 3",
  ],
  "nested calls": [200, nested((inner) => `NULLIF(${inner}, 20)`), "10  30"],
  "nested CASEs": [
    199,
    nested((inner) => `CASE ${inner} WHEN 10 THEN 20 WHEN 20 THEN 10 END`),
    "20 10 ",
  ],
  "nested BETWEENs": [
    198,
    nested((inner) => `(${inner}) BETWEEN (K > 1) AND TRUE`, "AMOUNT > 10"),
    "false true true",
    20,
  ],
  terms: [3000, (count) => value(list(count, () => "AMOUNT - K", " + ")), "4000 9500 13500", 500],
  branches: [
    5000,
    (count) => value(`CASE ${list(count, (n) => `WHEN ID * ID * 100 <= ${n} THEN ${n}`)} END`),
    "100 400 ",
    500,
  ],
  "WITH tables that use a column twice": [
    60,
    chain((from) => `SELECT ID, X + X AS X FROM ${from}`),
    [10n, 20n, 30n].map((x) => x << 60n).join(" "),
  ],
  "WITH tables that are joined to themselves": [
    30,
    chain((from) => `SELECT A.X FROM ${from} A JOIN ${from} B ON A.X = B.X`),
    "10 20 30",
    8,
  ],
  "derived tables": [
    198,
    (count) =>
      nest(
        count,
        (inner) => `SELECT ID, CASE WHEN ID > 1 THEN X ELSE X + 1 END AS X FROM (${inner}) D`,
        FIRST,
      ),
    "1,208 2,20 3,30",
  ],
  "derived tables, each with a subquery that an inequality ties": [
    24,
    (count) =>
      nest(
        count,
        (inner) =>
          `SELECT ID, X FROM (${inner}) D WHERE (SELECT COUNT(*) FROM Z WHERE AMOUNT < D.X) > 0`,
        FIRST,
      ),
    "2,20 3,30",
    5,
  ],
  "outer joins of derived tables": [
    60,
    (count) =>
      nest(
        count,
        (inner) =>
          `SELECT Z.ID, COALESCE(X, 0) + 1 AS X FROM Z LEFT JOIN (${inner}) D ON Z.ID = D.ID + 1`,
        FIRST,
      ),
    "1,1 2,2 3,3",
    8,
  ],
};

function sizeOf(query) {
  const { result, diagnostics } = check(query, { files });
  assert.equal(diagnostics, []);
  return JSON.stringify(generate(result, { kind: "command", isTiny: false })).length;
}

for (const [name, [count, query, rows, countToRun = count]] of Object.entries(SHAPES)) {
  test(`${count} ${name} make less than eight times the code of a quarter as many`, () => {
    assert.ok(sizeOf(query(count)) < 8 * sizeOf(query(count >> 2)));
  });
  job.givesOnce(`${countToRun} ${name} run`, query(countToRun), rows);
}

test.run();
