import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertReports, check, showCondition, showValue, statementOf } from "./support.js";

const CASES = [
  ["T", "VOL = 'a'", "VOL = 81404040"],
  ["T", "VOL = 'A       '", "VOL = C1404040"],
  ["T", "VOL = 'U\u0308'", "VOL = FC404040"],
  ["T", "VOL IN (X'C1', B'10000001')", "VOL in C1000000,81000000"],
  ["T", "VOL = X'00C1'", "VOL = 00C14040", { nuls: "blank" }],
  ["T", "FLAGS = X'00'", "FLAGS = 00", { nuls: "blank" }],
  ["U", "VOL = '['", "VOL = AD4040404040"],
  ["T", "VOL NOT LIKE 'A_%%'", "not VOL like C16D,"],
  ["T", "NAME ACSLIKE 'A%.** '", "NAME acslike A%.**"],
  ["T", "FLAGS MIXED B'00000011'", "FLAGS MIXED 3"],
  ["T", "-1.50 >= COST", "COST <= -150e-2"],
  ["T", "RATIO > COST", "RATIO > COST"],
  ["T", "MADE IN (0, 1999366, '1998000', '2008-12-31')", "MADE in 0,1999366,1998000,2008366"],
  ["T", "MADE IN (*, '*-5', *+7)", "MADE in today+0,today-5,today+7"],
  ["T", "JULIAN > '*-1' AND MADE = JULIAN", "(JULIAN > today-1 and MADE = JULIAN)"],
  ["T", "NAME IS NULL", "NAME null", { recfm: "VB" }],
  ["T", "MADE IS NOT NUMERIC", "not MADE numeric"],
  ["C", "VOWEL", "KIND in C140,C540,4040"],
  ["C", "UNSET OF KIND", "KIND = 0000"],
  ["C", "NOT LETTER", "not (KIND >= C140 and KIND <= E940)"],
  ["C", "SMALL", "(QTY = 6 or (QTY >= 0 and QTY <= 4))"],
  ["C", "SPECIAL", "(QTY = FFFF or QTY = 99)"],
  ["C", "NIL(2,3)", "N(2,3) = 0"],
];

for (const [source, condition, expected, options] of CASES) {
  test(condition, () => {
    const { where } = statementOf(`SELECT * FROM ${source} WHERE ${condition}`, options);
    assert.is(showCondition(where), expected);
  });
}

test("a DSECT's flag name tests its bit", () => {
  const files = { "D.asm": "REC      DSECT\nFLAG     DS    X\nLIVE     EQU   X'40'\n" };
  assert.is(
    showCondition(statementOf("SELECT * FROM D WHERE LIVE", { files }).where),
    "FLAG ON 64",
  );
});

test("a DSECT's bit may have two names, but is never tested in a byte that is a guess", () => {
  const equates = ["ONE EQU X'80'", "SAME EQU X'80'", "TWO EQU X'40'", "NEXT EQU X'80'"];
  const lines = ["R DSECT", "ORG DS XL2", ...equates, "LAST EQU X'08'", "K DS C", "TOO EQU TWO"];
  const files = { "D.asm": lines.join("\n") };
  const { where } = statementOf("SELECT * FROM D WHERE SAME AND TOO", { files });
  assert.is(showCondition(where), "(ORG ON 128 and ORG ON 64)");
  const query = "SELECT * FROM D WHERE «NEXT» OR «LAST»";
  assertReports(check, query, "MQ4013 MQ4013", "which byte of ORG", { files });
});

test("a binary field may hold dates if its picture has seven digits", () => {
  const files = {
    "B.cpy": "       01 R.\n        05 SEVEN PIC 9(7) COMP.\n        05 NINE PIC 9(9) COMP.",
  };
  const { where } = statementOf("SELECT * FROM B WHERE SEVEN < *-5", { files });
  assert.is(showCondition(where), "SEVEN < today-5");
  assertReports(check, "SELECT * FROM B WHERE NINE < «*-5»", "MQ4101", "", { files });
});

test("a key is a prefix, and knows which data sets declare it", () => {
  const files = { "mqfl.json": '{"datasets": {"K1": {"key": "name"}, "K2": {"key": "VOL"}}}' };
  const query = "SELECT * FROM (K1 K2 K3) USING T FROMKEY NAME = 'A ' TOKEY VOL = X'C1'";
  const { fromKey, toKey } = statementOf(query, { files });
  assert.equal([showValue(fromKey.value), fromKey.isDeclaredKey], ["C140", [true, false, false]]);
  assert.equal([showValue(toKey.value), toKey.isDeclaredKey], ["C1", [false, true, false]]);
});

test("HAVING shares the selected aggregates, and adds its own", () => {
  const { grouping, columns, where } = statementOf(`SELECT VOL, SUM(COST) AS COST, NAME, VOL FROM T
    HAVING COST > 1 AND SUM(COST) < MAX(SIZE) AND VOL = '' AND MIN(COST) IS NUMERIC`);
  assert.equal(grouping.keys.map(showValue), ["VOL", "NAME"]);
  assert.equal(grouping.aggregates.map(showValue), ["SUM(COST)", "MAX(SIZE)", "MIN(COST)"]);
  assert.is(grouping.having.terms[0].operand, columns[1].operand);
  assert.is(
    showCondition(grouping.having),
    "(SUM(COST) > 1 and SUM(COST) < MAX(SIZE) and not MIN(COST) null)",
  );
  assert.is(showCondition(where), "VOL = 40404040");
});

test.run();
