import { test } from "uvu";
import * as assert from "uvu/assert";
import { check, statementOf } from "./support.js";

const W = "SELECT NAME FROM T WHERE";
const list = (count, item, separator = ",") => Array(count).fill(item).join(separator);
const codesOf = (query, options) => check(query, options).diagnostics.map(({ code }) => code);

const LIMITS = [
  ["parentheses", 200, "MQ1120", (n) => `${W} ${"(".repeat(n)}SIZE = 1${")".repeat(n)}`],
  ["NOT", 200, "MQ1120", (n) => `${W} ${"NOT ".repeat(n)}SIZE = 1`],
  [
    "both",
    200,
    "MQ1120",
    (n) => `${W} ${"SIZE = 1 OR SIZE = 2 AND NOT (".repeat(n)}SIZE = 1${")".repeat(n)}`,
  ],
  ["IN values", 100_000, "MQ1121", (n) => `${W} VOL IN (${list(n, "'A'")})`],
  ["items", 10_000, "MQ1122", (n) => `SELECT ${list(n, "VOL")} FROM T CREATE S`],
];

for (const [name, limit, code, query] of LIMITS) {
  test(`${limit} ${name} pass, and one more does not`, () => {
    assert.equal(codesOf(query(limit)), []);
    assert.equal(codesOf(query(limit + 1)), [code]);
  });
}

test("aggregates cannot nest without end", () => {
  assert.equal(codesOf(`SELECT ${"SUM(".repeat(100_000)}`), ["MQ1120"]);
});

test("a flood of syntax errors ends the parse", () => {
  const codes = codesOf(`${W} ${"= AND ".repeat(100_000)}`);
  assert.equal([codes.length, codes.at(-1)], [1001, "MQ1124"]);
});

test("a long chain of ORs is one flat node", () => {
  assert.is(
    statementOf(`${W} ${list(20_000, "SIZE = 1", " OR ")}`).relation.condition.args.length,
    20_000,
  );
});

test("records are copied however many fields they have, unless a library needs the columns", () => {
  const files = { "B.cpy": "       01 R.\n          05 A PIC X OCCURS 9000000." };
  const query = "SELECT * FROM B ORDER BY A(77) CREATE X";
  assert.equal(statementOf(query, { files }).columns, []);
  assert.equal(codesOf(query, { files, library: true }), ["MQ4502"]);
});

test.run();
