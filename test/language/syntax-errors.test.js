import { test } from "uvu";
import { assertReports, parse } from "./support.js";

const W = "SELECT A FROM T WHERE";
const F = "SELECT A FROM T FORMAT";

const CASES = [
  ["«»-- nothing", "MQ1101", /expected SELECT/],
  ["SELECT A«»\n", "MQ1101", /expected FROM/],
  ["SELECT A, «FROM» T", "MQ1101", /expected a field name/],
  ["SELECT A «B» FROM T", "MQ1101", /commas/],
  ["SELECT *«,» A FROM T", "MQ1101", /ALIAS\.\*/],
  ["SELECT UPPER(«A») FROM T", "MQ1101", /only functions/],
  ["SELECT SUM(«*») FROM T", "MQ1101"],
  ["SELECT A FROM data«/»x.dat", "MQ1101", /single quotes/],
  ['SELECT A FROM «"../x"»', "MQ1101", /single quotes/],
  ["SELECT A FROM «WHERE» B = 1", "MQ1101", /data set name/],
  ["SELECT A FROM (T U «WHERE» B = 1", "MQ1101", /"\)"/],
  ["SELECT A FROM T «WHRE» B = 1", "MQ1101", /did you mean WHERE/],
  ["SELECT A FROM T JOIN U «WHERE» B = 1", "MQ1101", /expected ON/],
  ["SELECT A FROM T JOIN U ON A «<» B", "MQ1101", /equal fields/],
  ["SELECT A FROM T ORDER BY «1»", "MQ1101", /not its position/],
  ["SELECT A «+» 1 FROM T", "MQ1101", /no arithmetic/],
  ["SELECT A FROM T«,» U", "MQ1101", /JOIN/],
  ["SELECT A FROM T.GDG(«-»1)", "MQ1101", /generation in full/],
  ["SELECT A FROM T FROMKEY A «>=» 'B'", "MQ1101", /include that value/],
  [`${W} A = C«'X'»`, "MQ1101", /only its quotes/],
  ["SELECT A FROM T LIMIT «-»1", "MQ1101"],
  [`${W} A = BACK «DATE»`, "MQ1101", /split/],
  [`${W} A «BETWEEN» 1 AND 5 AND B`, "MQ1118", />= low/],
  [`${W} A = «–»1`, "MQ1101", /U\+2013/],
  [`${W} 1 = «2»`, "MQ1101", /must be a field/],
  [`${W} A IN («)»`, "MQ1101"],
  [`${W} A = 1 «)»`, "MQ1101"],
  [`${W} (A = 1«»`, "MQ1101"],
  [`${W} «ORDER» BY A`, "MQ1101", /a condition/],
  [`${F} «COMPRESS»`, "MQ1101", /OPTIONS or FOLLOWS/],
  [`${F} OPTIONS «TOTAL» FB «X»`, "MQ1101 MQ1101", /did you mean TOTALS/],
  [`${F} FOLLOWS\n{«»} {A «B»} {*«NOW»}`, "MQ1101 MQ1101 MQ1101", /\{\{/],
  [`${W} A IN («'x, 2)»\nORDER BY A`, "MQ1102"],
  [`${W} A = «'it''s»`, "MQ1102"],
  ["SELECT A FROM T «/* WHERE\nB = 1»", "MQ1103"],
  ['SELECT «""», A AS «"a\tb"» FROM T', "MQ1104 MQ1104"],
  ["SELECT A FROM «''»", "MQ1105"],
  [`${W} A IN («X'G1'», «X''»)`, "MQ1106 MQ1106"],
  [`${W} A ON «B'101'»`, "MQ1107"],
  [`${W} A = «X'01234'»`, "MQ1108", /X'001234'/],
  [`${W} A = «*-10000»`, "MQ1109"],
  [`${W} A = 1 «WHERE» B = 2`, "MQ1110", /AND/],
  ["SELECT A FROM T AS X «AS» Y", "MQ1110"],
  ["SELECT A FROM T JOIN U ON A = B «LEFT» JOIN V ON A = C", "MQ1111"],
  ["SELECT «DISTINCT» A FROM T", "MQ1112"],
  ["SELECT COUNT(«DISTINCT» A) FROM T", "MQ1112"],
  [`${F} OPTIONS DATE = «DD».MM.YY DATE = «YYYYDDDD»`, "MQ1113 MQ1113"],
  [`${F} FOLLOWS «{»A}`, "MQ1114"],
  ["SELECT A FROM T «FORMAT FOLLOWS»", "MQ1115"],
  [`${F} FOLLOWS\nx «{A y»`, "MQ1116"],
  [`${F} FOLLOWS\n«<FOOTR>»\n<TABLE>`, "MQ1117", /<FOOTER>/],
  [`${W} A = «${"9".repeat(401)}»`, "MQ1123"],
];

for (const [query, codes, wording] of CASES) {
  test(`${codes}: ${query.slice(0, 80)}`, () => void assertReports(parse, query, codes, wording));
}

test("one run reports the errors of every item, term, clause and statement", () => {
  const query = `SELECT A, «+», B AS «,» C FROM T
    WHERE A = «=» 1 AND (B IN (1, «X», 3) OR C «?» 2) AND E LIKE «5»
    ORDER BY «(»A, B), C LIMIT «ten»;
    «SELEC» A FROM T
    SELECT A FROM T GROUP «A»`;
  assertReports(parse, query, "MQ1101 ".repeat(10));
});

test.run();
