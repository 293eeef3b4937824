import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertEach, show, showType, textOf, treeOf } from "./parse-support.js";

const selected = (text) => treeOf(`SELECT ${text} FROM T`).statements[0].query.select.items[0];
const read = (text) => show(selected(text).item);
const reads = (name, lines) => test(name, () => assertEach(read, lines));

reads(
  "operators bind in SQL's order, and a run of one power is one node",
  `
  A OR B AND NOT C = E || F + G * - H -> (OR A (AND B (NOT (= C [E || [F + [G * (- H)]]]))))
  - A * B + C || E < F AND G OR H -> (OR (AND (< [[[(- A) * B] + C] || E] F) G) H)
  A - B + C - E / F * G -> [A - B + C - [E / F * G]]
  A - (B - C) -> [A - [B - C]]
  (A = 1) IS NOT NULL -> (NOT (IS NULL (= A 1)))
  A NOT BETWEEN B + 1 AND 5 AND C -> (AND (NOT (BETWEEN A [B + 1] 5)) C)
  A + 1 NOT IN (B, 2 * 3) -> (NOT (IN [A + 1] B [2 * 3]))
  A || B LIKE :P || '%' -> (LIKE [A || B] [:P || '%'])
  NOT DATE '2024-01-31' < A -> (NOT (< DATE'2024-01-31' A))`,
);

reads(
  "a hyphen is part of a name, a sign or a subtraction",
  `
  A-B + 1-X -> [A-B + 1-X]
  A -5 -> [A - 5]
  A - -5 * +.5 -> [A - [-5 * 5e-1]]
  - - A -> (- (- A))
  SUM(A)-1 -> [(SUM A) - 1]`,
);

reads(
  "a relative date is one literal, unless an operator beside it binds first",
  `
  *-5 -> today-5
  * - 5 - A -> [today-5 - A]
  A > *+7 -> (> A today7)
  * - 5 * 2 -> [today - [5 * 2]]
  A - * - 5 -> [A - today - 5]
  * - 1.5 -> [today - 15e-1]
  * - 36500 -> [today - 36500]
  * - REFDATE -> [today - REFDATE]
  MAX(* - A) -> (MAX [today - A])`,
);

reads(
  "what may be a field has a second meaning",
  `
  null -> NULL?null
  COALESCE(TRUE, FALSE, CURRENT_DATE) -> (COALESCE TRUE?true FALSE?false CURRENT_DATE?today)
  MOD(7, 2) -> MOD(7,2)?(MOD 7 2)
  ABS(12345678901234567890) -> ABS(9007199254740991)?(ABS 12345678901234567890)
  COUNT(1) -> COUNT(1)?(COUNT 1)
  "NULL" + T.NULL + NULL OF G + N(1 2) + ABS(1).X -> [NULL + T.NULL + NULL OF G + N(1,2) + ABS(1).X]
  ABS(-3) + NO_SUCH() -> [(ABS -3) + (NO_SUCH)]`,
);

reads(
  "functions with keywords are plain calls",
  `
  SUBSTRING(S FROM A + 1 FOR 2) -> (SUBSTRING S [A + 1] 2)
  SUBSTRING(S FOR 2) -> (SUBSTRING S 1 2)
  SUBSTRING(S, 2) -> (SUBSTRING S 2)
  POSITION(A || '.' IN (S)) -> (POSITION [A || '.'] S)
  EXTRACT(year FROM *) -> (EXTRACT 'YEAR' today)
  TRIM(LEADING '0' FROM S) -> (LTRIM S '0')
  TRIM(TRAILING FROM S) -> (RTRIM S)
  TRIM(C FROM S) -> (TRIM S C)
  TRIM(FROM S) -> (TRIM S)
  TRIM(BOTH) -> (TRIM BOTH)
  LEFT(LEFT, 1) -> (LEFT LEFT 1)`,
);

reads(
  "CASE, CAST, INTERVAL and aggregates",
  `
  CASE WHEN A THEN 1 WHEN B > 2 THEN LIMIT ELSE END END -> (case A=>1 (> B 2)=>LIMIT END)
  CASE A WHEN 1 THEN CASE END -> (case A 1=>CASE)
  CASE (A + 1) * 2 WHEN 1 THEN 2 END + 1 -> [(case [[A + 1] * 2] 1=>2) + 1]
  CASE CASE WHEN A THEN 1 END WHEN 1 THEN 2 END -> (case (case A=>1) 1=>2)
  CASE * 2 + CASE - 1 -> [[CASE * 2] + CASE - 1]
  TRY_CAST(A + 1 AS NUMERIC(5, 2)) -> (try [A + 1] DECIMAL:5:2)
  A + INTERVAL 3 MONTHS - INTERVAL '-1' YEAR -> [A + (MONTH 3) - (YEAR -1)]
  INTERVAL :N DAY + INTERVAL (N * 7) DAYS + INTERVAL (3) DAY -> [(DAY :N) + (DAY [N * 7]) + (DAY 3)]
  INTERVAL '2 years' + INTERVAL -2 DAY + INTERVAL N DAY -> [(YEAR 2) + (DAY -2) + (DAY N)]
  INTERVAL - 2 -> [INTERVAL - 2]
  COUNT(DISTINCT A) + COUNT(DISTINCT) + COUNT(*) -> [(COUNT distinct A) + (COUNT DISTINCT) + (COUNT rows)]
  SUM(1 + A) -> (SUM [1 + A])`,
);

reads(
  "parentheses may hold a query, or start one",
  `
  (SELECT A FROM U) + 1 -> [(value {A from U}) + 1]
  ((SELECT A FROM U) + 1) -> [(value {A from U}) + 1]
  ((SELECT A FROM U) UNION (SELECT B FROM V) LIMIT 1) -> (value {UNION {A from U} {B from V} limit 1})
  NOT EXISTS (SELECT * FROM U) -> (NOT (exists {star from U}))
  A NOT IN (WITH W AS (SELECT B FROM U) SELECT B FROM W) -> (NOT (in A {W={B from U} B from W}))
  A IN ((SELECT B FROM U)) -> (in A {B from U})
  A IN ((SELECT B FROM U), 2) -> (IN A (value {B from U}) 2)
  (SELECT = 1) AND EXISTS -> (AND (= SELECT 1) EXISTS)`,
);

test("the synonyms of types are replaced", () => {
  assertEach(
    (type) => showType(selected(`CAST(A AS ${type})`).item.type),
    `
    smallint -> INTEGER
    DEC(7) -> DECIMAL:7:0
    DECIMAL -> DECIMAL:18:3
    DOUBLE PRECISION -> DOUBLE
    REAL -> DOUBLE
    CHARACTER(8) -> CHAR:8
    CHARACTER VARYING(8) -> VARCHAR:8
    TEXT -> VARCHAR`,
  );
});

test("spans and headings keep the parentheses that are part of an expression", () => {
  assert.is(textOf(selected("(1 + n) * (2) AS X").item), "(1 + n) * (2)");
  assert.equal([selected("(a + 1)"), selected("(a + 1)").item].map(textOf), ["(a + 1)", "a + 1"]);
  assert.is(selected("sum( a )").item.written, "SUM(A)");
  assert.is(selected("count(distinct a  ||\n'x')").item.written, "COUNT(DISTINCT A || 'x')");
});

test("a field may be named like a keyword, also in a statement that is not classic", () => {
  const words =
    `CASE WHEN THEN ELSE END NOT DISTINCT ALL EXISTS INTERVAL DATE TIME CAST UNION EXCEPT WITH
    LEFT CROSS OFFSET NULLS BETWEEN FOR OVER DECLARE TOP LIMIT GROUP`.split(/\s+/);
  for (const word of words) {
    const { query } =
      treeOf(`SELECT ${word}, 1 + ${word} AS X, ABS(${word}), SUM(${word}), ${word} FROM T
      WHERE ${word} BETWEEN 1 AND 2 AND (${word} IN (1) OR ${word} / 2 = ${word}) ORDER BY ${word}`)
        .statements[0];
    assert.is(
      [...query.select.items.map(({ item }) => item), query.where].map(show).join(" "),
      "@ [1 + @] (ABS @) (SUM @) @ (AND (BETWEEN @ 1 2) (OR (IN @ 1) (= [@ / 2] @)))".replaceAll(
        "@",
        word,
      ),
    );
  }
});

test("arithmetic has the value that JavaScript gives the same text", () => {
  const { sum } = fc.letrec((tie) => ({
    sum: fc
      .tuple(
        tie("term"),
        fc.array(fc.tuple(fc.constantFrom(..."+-*/"), tie("term")), { maxLength: 3 }),
      )
      .map((parts) => parts.flat(2).join(" ")),
    term: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: -9, max: 9 }).map((value) => `${value || 1}`),
      tie("sum").map((text) => `(${text})`),
      tie("term").map((text) => `- ${text}`),
    ),
  }));
  const apply = {
    "+": (a, b) => a + b,
    "-": (a, b) => a - b,
    "*": (a, b) => a * b,
    "/": (a, b) => a / b,
  };
  const valueOf = (node) => {
    if (node.kind === "number") return Number(node.unscaled);
    if (node.kind === "operation") return -valueOf(node.operands[0]);
    const step = (value, { operator, operand }) => apply[operator](value, valueOf(operand));
    return node.rest.reduce(step, valueOf(node.first));
  };
  const holds = (text) => Object.is(valueOf(selected(text).item), new Function(`return ${text}`)());
  fc.assert(fc.property(sum, holds), { seed: 2009020, numRuns: 500 });
});

test.run();
