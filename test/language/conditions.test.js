import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertReports, check, nodesOf, show, statementOf, whereOf } from "./support.js";

const CASES = [
  ["T", "VOL = 'a'", "=(VOL 81404040)"],
  ["T", "VOL = 'A       '", "=(VOL C1404040)"],
  ["T", "VOL = 'U\u0308'", "=(VOL FC404040)"],
  ["T", "VOL IN (X'C1', B'10000001')", "IN(VOL C1000000 81000000)"],
  ["T", "VOL = X'00C1'", "=(VOL 00C14040)", { nuls: "blank" }],
  ["T", "FLAGS = X'00'", "=(FLAGS 00)", { nuls: "blank" }],
  ["U", "VOL = '['", "=(VOL AD4040404040)"],
  ["T", "VOL NOT LIKE 'A_%%'", "NOT(LIKE(VOL C16D6C))"],
  ["T", "NAME ACSLIKE 'A%.** '", "ACSLIKE(NAME C16C4B5C5C)"],
  ["T", "FLAGS MIXED B'00000011'", "MIXED(FLAGS 03)"],
  ["T", "-1.50 >= COST", "<=(COST -150e-2)"],
  [
    "T",
    "1 < SIZE OR 2 <= SIZE OR 3 > SIZE OR 4 != SIZE",
    "OR(>(SIZE 1) >=(SIZE 2) <(SIZE 3) <>(SIZE 4))",
  ],
  ["T", "RATIO > COST", ">(RATIO COST)"],
  ["T", "MADE IN (0, 1999366, '1998000', '2008-12-31')", "IN(MADE 0 1999366 1998000 2008366)"],
  ["T", "MADE IN (*, '*-5', *+7)", "IN(MADE TODAY(0) TODAY(-5) TODAY(7))"],
  [
    "T",
    "JULIAN > '*-1' AND MADE = JULIAN",
    "AND(>(AS_DATE(JULIAN) TODAY(-1)) =(MADE AS_DATE(JULIAN)))",
  ],
  ["T", "NAME IS NULL", "IS NULL(NAME)", { recfm: "VB" }],
  ["T", "MADE IS NOT NUMERIC", "NOT(IS NUMERIC(MADE))"],
  ["C", "VOWEL", "IN(KIND C140 C540 4040)"],
  ["C", "UNSET OF KIND", "=(KIND 0000)"],
  ["C", "NOT LETTER", "NOT(AND(>=(KIND C140) <=(KIND E940)))"],
  ["C", "SMALL", "OR(=(QTY 6) AND(>=(QTY 0) <=(QTY 4)))"],
  ["C", "SPECIAL", "OR(=(QTY FFFF) =(QTY 99))"],
  ["C", "NIL(2,3)", "=(N(2,3) 0)"],
];

for (const [source, condition, expected, options] of CASES) {
  test(condition, () => {
    const where = whereOf(`SELECT * FROM ${source} WHERE ${condition}`, options);
    assert.is(show(where), expected);
  });
}

test("a DSECT's flag name tests its bit", () => {
  const files = { "D.asm": "REC      DSECT\nFLAG     DS    X\nLIVE     EQU   X'40'\n" };
  assert.is(show(whereOf("SELECT * FROM D WHERE LIVE", { files })), "ON(FLAG 40)");
});

test("a DSECT's bit may have two names, but is never tested in a byte that is a guess", () => {
  const equates = ["ONE EQU X'80'", "SAME EQU X'80'", "TWO EQU X'40'", "NEXT EQU X'80'"];
  const lines = ["R DSECT", "ORG DS XL2", ...equates, "LAST EQU X'08'", "K DS C", "TOO EQU TWO"];
  const files = { "D.asm": lines.join("\n") };
  const where = whereOf("SELECT * FROM D WHERE SAME AND TOO", { files });
  assert.is(show(where), "AND(ON(ORG 80) ON(ORG 40))");
  const query = "SELECT * FROM D WHERE «NEXT» OR «LAST»";
  assertReports(check, query, "MQ4013 MQ4013", "which byte of ORG", { files });
});

test("a binary field may hold dates if its picture has seven digits", () => {
  const files = {
    "B.cpy": "       01 R.\n        05 SEVEN PIC 9(7) COMP.\n        05 NINE PIC 9(9) COMP.",
  };
  const where = whereOf("SELECT * FROM B WHERE SEVEN < *-5", { files });
  assert.is(show(where), "<(AS_DATE(SEVEN) TODAY(-5))");
  assertReports(check, "SELECT * FROM B WHERE NINE < «*-5»", "MQ4101", "", { files });
});

test("a key is a prefix, and knows which data sets declare it", () => {
  const files = { "mqfl.json": '{"datasets": {"K1": {"key": "name"}, "K2": {"key": "VOL"}}}' };
  const query = "SELECT * FROM (K1 K2 K3) USING T FROMKEY NAME = 'A ' TOKEY VOL = X'C1'";
  const { fromKey, toKey } = statementOf(query, { files }).relation;
  assert.equal([show(fromKey.value), fromKey.isDeclaredKey], ["C140", [true, false, false]]);
  assert.equal([show(toKey.value), toKey.isDeclaredKey], ["C1", [false, true, false]]);
});

test("HAVING shares the selected aggregates, and adds its own", () => {
  const statement = statementOf(`SELECT VOL, SUM(COST) AS COST, NAME, VOL FROM T
    HAVING COST > 1 AND SUM(COST) < MAX(SIZE) AND VOL = '' AND MIN(COST) IS NUMERIC`);
  const [{ keys, calls }] = nodesOf(statement, "aggregate");
  const [having, where] = nodesOf(statement, "filter").map(({ condition }) => condition);
  assert.equal(keys.map(show), ["VOL", "NAME"]);
  assert.equal(
    calls.map(({ result }) => show(result)),
    ["SUM(COST)", "MAX(SIZE)", "MIN(COST)"],
  );
  assert.is(having.args[0].args[0], statement.columns[1].value);
  assert.is(show(having), "AND(>(SUM(COST) 1) <(SUM(COST) MAX(SIZE)) NOT(IS NULL(MIN(COST))))");
  assert.is(show(where), "=(VOL 40404040)");
});

test.run();
