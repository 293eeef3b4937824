import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  assertEach,
  parse,
  show,
  showFrom,
  showQuery,
  showType,
  textOf,
  treeOf,
} from "./parse-support.js";

const first = (text) => treeOf(text).statements[0];
const readQuery = (text) => showQuery(first(text).query);
const readFrom = (text) => showFrom(first(`SELECT * FROM ${text}`).query.from);

test("joins go from left to right, and a comma binds less tightly", () => {
  assertEach(
    readFrom,
    `
    T, U X JOIN V ON A < B CROSS JOIN W, Z -> (comma (comma T (cross (inner U@X V (< A B)) W)) Z)
    T LEFT JOIN (U X JOIN V Y ON X.A = Y.A) ON OK -> (left T (inner U@X V@Y (= X.A Y.A)) OK)
    ((T U) X CROSS JOIN V) -> (cross T+U@X V)
    (T, U) USING L X, DD IN "y" -> (comma T+U@X IN@Y)
    (SELECT A FROM T) X (B, "c") -> {A from T}@X[B,c]
    ((SELECT A FROM T) X JOIN U ON A = B) -> (inner {A from T}@X U (= A B))
    ((SELECT A FROM T) EXCEPT (SELECT A FROM U)) AS X -> {EXCEPT {A from T} {A from U}}@X
    (SELECT A FROM T) WHERE A -> {A from T}`,
  );
});

test("INTERSECT binds tighter, and the last clauses apply to the whole", () => {
  assertEach(
    (text) =>
      readQuery(text.replace(/\b[1-4]S\b/g, (name) => `SELECT ${name[0]} FROM T`)).replace(
        / from T/g,
        "",
      ),
    `
    1S UNION 2S UNION DISTINCT 3S INTERSECT 4S -> {UNION {1} {2} {INTERSECT {3} {4}}}
    1S UNION ALL 2S UNION 3S EXCEPT 4S -> {EXCEPT {UNION {UNION ALL {1} {2}} {3}} {4}}
    1S EXCEPT (2S EXCEPT 3S) -> {EXCEPT {1} {EXCEPT {2} {3}}}
    1S WHERE A UNION 2S LIMIT 5 WHERE B ORDER BY 1 -> {UNION {1 where A} {2 where B} order 1 limit 5}
    (1S LIMIT 1) UNION (2S LIMIT 2) OFFSET 3 -> {UNION {1 limit 1} {2 limit 2} offset 3}
    ((1S)) LIMIT 0 -> {1 limit 0}
    (1S LIMIT 0) ORDER BY A -> {UNION ALL {1 limit 0} order A}
    WITH X (A) AS (1S), Y AS (2S) 3S UNION 4S -> {X[A]={1} Y={2} UNION {3} {4}}`,
  );
  const { query, create } = first("SELECT A FROM T UNION SELECT A FROM U CREATE X WHERE B");
  assert.equal([create.name.name, show(query.operands[1].where)], ["X", "B"]);
});

test("select lists and clauses", () => {
  assertEach(
    readQuery,
    `
    SELECT DISTINCT * FROM T -> {distinct star from T}
    SELECT DISTINCT (A), LIMIT FROM T -> {distinct A LIMIT from T}
    SELECT ALL A FROM T -> {A from T}
    SELECT *, T.*, * - A AS value, * AS AT, * FROM T -> {* T* [today - A] as VALUE today as AT * from T}
    SELECT A FROM T GROUP BY 1, A / 2 HAVING SUM(B) -> {A from T group 1 [A / 2] having (SUM B)}
    SELECT A FROM T ORDER BY A + 1 D NULLS FIRST, 2 NULLS LAST -> {A from T order [A + 1] desc first 2 last}
    SELECT A FROM T X LIMIT 4 OFFSET 1 -> {A from T@X limit 4 offset 1}`,
  );
});

test("a text with two readings has the classic one", () => {
  assertEach(
    (text) => (first(text).isClassic ? readQuery(text) : "not classic"),
    `
    SELECT DISTINCT(1), NOT(2) FROM T -> {DISTINCT(1)?(DISTINCT 1) NOT(2)?(NOT 2) from T}
    SELECT A FROM (WITH X AS (M)) -> {A from WITH+X+AS}
    SELECT A FROM T AS UNION ORDER BY NOT D, CASE A -> {A from T@UNION order NOT desc CASE}
    SELECT A FROM T JOIN U ON X.A = B WHERE (SELECT(1) = * - 5) -> {A from (inner T U (= X.A B)) where (= SELECT(1)?(SELECT 1) today-5)}`,
  );
});

test("each statement is classic or not by itself, and each warning is given once", () => {
  const { result, diagnostics } = parse(`SELECT A FROM T WHERE A = X'1' LIMIT 1 OFFSET 1
    SELECT A FROM T WITH W AS (SELECT A FROM T) SELECT A FROM W; (SELECT A FROM T)`);
  assert.equal(
    result.statements.map(({ isClassic }) => isClassic),
    [false, true, false, false],
  );
  assert.equal(
    diagnostics.map(({ code }) => code),
    ["MQ1108"],
  );
  assert.is(result.extensions.filter(({ feature }) => feature === "LIMIT").length, 1);
});

test("each new form is noted as an extension, at its own place", () => {
  const W = "SELECT A FROM T WHERE";
  for (const marked of [
    "SELECT «A + B» FROM T",
    "SELECT «- A» FROM T",
    "SELECT «1» FROM T",
    "SELECT («A») FROM T",
    "SELECT «A = 1» FROM T",
    "SELECT «UPPER»(A) FROM T",
    "SELECT SUM(«'x'») FROM T",
    "SELECT SUM(«DISTINCT» A) FROM T",
    "SELECT «DISTINCT» A FROM T",
    "SELECT A, «*» FROM T",
    "SELECT «CASE» WHEN A THEN B END FROM T",
    "SELECT A FROM T «X»",
    "SELECT A FROM T«,» U",
    "SELECT A FROM T «CROSS JOIN» U",
    "SELECT A FROM T JOIN U ON «A < B»",
    "SELECT A FROM T JOIN U ON A = B «JOIN» V ON A = B",
    "SELECT A FROM «(SELECT A FROM T)»",
    "SELECT A FROM T «UNION ALL» SELECT A FROM U",
    "SELECT A FROM T ORDER BY «1»",
    "SELECT A FROM T ORDER BY A «NULLS LAST»",
    "SELECT A FROM T «OFFSET» 1",
    "SELECT A FROM T FORMAT FOLLOWS\n{«:P»}",
    `${W} «1»`,
    `${W} A AND «SUM(A)»`,
    `${W} 1 = «2»`,
    `${W} «1» IN (1)`,
    `${W} A IN («B»)`,
    `${W} A LIKE «B»`,
    `${W} A = («1»)`,
    `${W} A «BETWEEN» 1 AND 2`,
    `${W} A = «:P»`,
    `${W} A = «DATE '2024-01-31'»`,
    `${W} A IN «(SELECT A FROM U)»`,
  ]) {
    const { statements, extensions } = treeOf(marked.replace(/[«»]/g, ""));
    assert.equal(
      [statements[0].isClassic, ...extensions.map(textOf)],
      [false, /«(.*)»/.exec(marked)[1]],
      marked,
    );
  }
});

test("parameters are declared first, and stand in templates", () => {
  const { parameters, statements } = treeOf(`declare to varchar; DECLARE SINCE DATE DEFAULT *-30;
    DECLARE AT TIME DEFAULT TIME '08:00:00'; DECLARE N DECIMAL(5, 1) DEFAULT -1.5;
    SELECT A FROM T FORMAT FOLLOWS\n{:to}{:TO:QUOTED}`);
  assert.equal(
    parameters.map((one) => [one.name, showType(one.type), show(one.default)].join(" ").trim()),
    ["TO VARCHAR", "SINCE DATE today-30", "AT TIME TIME'08:00:00'", "N DECIMAL:5:1 -15e-1"],
  );
  const [parts] = statements[0].template.sections[0].lines;
  assert.equal(
    parts.map((part) => [show(part), part.form]),
    [
      [":TO", undefined],
      [":TO", "QUOTED"],
    ],
  );
});

test.run();
