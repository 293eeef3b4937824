import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse, treeOf } from "./parse-support.js";

const codesOf = (text) => parse(text).diagnostics.map(({ code }) => code);
const around = (open, inner, close) => (n) => open.repeat(n) + inner + close.repeat(n);
const value = (open, close) => (n) => `SELECT ${around(open, "A", close)(n)} FROM T`;
const S = "SELECT A FROM T";
const EVERY_POWER = "A OR B AND NOT (A) NOT BETWEEN 1 AND 1 || 1 + 2 * ";

const LIMITS = [
  ["calls", 200, "MQ1120", value("ABS(", ")")],
  ["signs", 200, "MQ1120", value("- ", "")],
  ["CASEs", 200, "MQ1120", value("CASE WHEN A THEN ", " END")],
  ["levels of every operator", 200, "MQ1120", value(`${EVERY_POWER}- (`, ")")],
  ["parentheses around a query", 200, "MQ1120", around("(", S, ")")],
  ["parentheses around a subquery", 200, "MQ1120", (n) => `${S} WHERE ${around("(", S, ")")(n)}`],
  ["parentheses around a derived table", 200, "MQ1120", (n) => `${S}, ${around("(", S, ")")(n)}`],
  ["joined sources", 64, "MQ1125", (n) => `${S}; ${S}${" CROSS JOIN (T U)".repeat(n - 1)}`],
  ["united sources", 64, "MQ1125", (n) => S + ` UNION ${S}`.repeat(n - 1)],
  ["nested sources", 64, "MQ1125", (n) => around("SELECT (", S, ") FROM T")(n - 1)],
];

for (const [name, limit, code, query] of LIMITS) {
  test(`${limit} ${name} parse, and one more does not`, () => {
    assert.equal(codesOf(query(limit)), []);
    assert.equal(codesOf(query(limit + 1)), [code]);
  });
}

test("the costliest nesting meets the limit before the stack runs out", () => {
  const selects = `${EVERY_POWER}(${S} WHERE `.repeat(63);
  assert.equal(codesOf(`SELECT ${selects}${`${EVERY_POWER}TRIM(`.repeat(1000)}`), ["MQ1120"]);
});

test("a long chain is flat, even where each operand needs a look ahead", () => {
  const { query } = treeOf(`SELECT ${"CASE + ".repeat(30_000)}1 FROM T`).statements[0];
  assert.is(query.select.items[0].item.rest.length, 30_000);
});

test.run();
