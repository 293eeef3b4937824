import { test } from "uvu";
import { assertReports, parse } from "./support.js";

const W = "SELECT A FROM T WHERE";
const F = "SELECT A FROM T FORMAT";

const CASES = [
  ["«»-- nothing", "MQ1101", /expected SELECT/],
  ["SELECT A«»\n", "MQ1101", /expected FROM/],
  ["SELECT A «FORM» T", "MQ1101", /expected FROM/],
  ["SELECT 1.«E5» FROM T", "MQ1101", /expected FROM/],
  ["SELECT A + 3 «MONTHS» FROM T", "MQ1101", /expected FROM/],
  ["SELECT A «ISNULL», B FROM T", "MQ1101", /expected FROM/],
  ["SELECT A, «FROM» T", "MQ1101", /expected a field name/],
  ["SELECT A «B» C FROM T", "MQ1101", /commas/],
  ["SELECT SUM(«*») FROM T", "MQ1101"],
  ["SELECT A FROM data«/»x.dat", "MQ1101", /single quotes/],
  ['SELECT A FROM «"../x"»', "MQ1101", /single quotes/],
  ["SELECT A FROM «WHERE» B = 1", "MQ1101", /data set name/],
  ["SELECT A FROM (T U «WHERE» B = 1", "MQ1101", /"\)"/],
  ["SELECT A FROM T «WHRE» B = 1", "MQ1101", /did you mean WHERE/],
  ["SELECT A FROM T JOIN U «WHERE» B = 1", "MQ1101", /expected ON/],
  ["SELECT A FROM T.GDG(«-»1)", "MQ1101", /generation in full/],
  ["SELECT A FROM T FROMKEY A «>=» 'B'", "MQ1101", /include that value/],
  [`${W} A = C«'X'»`, "MQ1101", /only its quotes/],
  ["SELECT A FROM T LIMIT «-»1", "MQ1101"],
  [`${W} A = BACK «DATE»`, "MQ1101", /split/],
  [`${W} A = «–»1`, "MQ1101", /U\+2013/],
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
  [`${F} OPTIONS DATE = «DD».MM.YY DATE = «YYYYDDDD»`, "MQ1113 MQ1113"],
  [`${F} FOLLOWS «{»A}`, "MQ1114"],
  ["SELECT A FROM T «FORMAT FOLLOWS»", "MQ1115"],
  [`${F} FOLLOWS\nx «{A y»`, "MQ1116"],
  [`${F} FOLLOWS\n«<FOOTR>»\n<TABLE>`, "MQ1117", /<FOOTER>/],
  [`${W} A = «${"9".repeat(401)}»`, "MQ1123"],
  ["SELECT *DUMP«,» A FROM T", "MQ1101", /alone/],
  ["SELECT G.N(«A») FROM T", "MQ1101", /whole number/],
  ["SELECT A + «FROM» T", "MQ1101", /a value/],
  ["SELECT 1.«5-A» FROM T", "MQ1101", /blanks around its minus/],
  ["SELECT CASE WHEN A THEN 1 «FROM» T", "MQ1101", /WHEN, ELSE or END/],
  ["SELECT CAST(A AS «INTGER») FROM T", "MQ1101", /did you mean INTEGER/],
  ["SELECT A FROM T X «WHRE» B = 1", "MQ1101", /did you mean WHERE/],
  ["SELECT A FROM T «UNOIN» SELECT A FROM U", "MQ1101", /did you mean UNION/],
  ["SELECT A FROM T CROSS JOIN U «ON» A = B", "MQ1101", /take none/],
  ["SELECT A FROM (SELECT «FROM» T) X", "MQ1101", /a field name/],
  ["SELECT A FROM (SELECT A FROM T«»", "MQ1101", /"\)"/],
  ["(SELECT A FROM T) «WHERE» A", "MQ1101", /inside the parentheses/],
  ["SELECT A FROM T LIMIT 1«,» 2", "MQ1101", /OFFSET/],
  ["DECLARE N INTEGER «=» 1; SELECT A FROM T", "MQ1101", /DEFAULT/],
  [`${W} A = 1 «=» 2`, "MQ1101"],
  [`${W} A BETWEEN 1 «OR» 5`, "MQ1101", /expected AND/],
  [`${W} A = «SELECT» B FROM U`, "MQ1101", /own parentheses/],
  [`${W} A > B + INTERVAL 3 «WEEK»`, "MQ1101", /DAY, MONTH or YEAR/],
  [`${W} A > B + INTERVAL «'1.5'» DAY`, "MQ1101", /whole number/],
  [`${W} A = : «N»`, "MQ1101", /right after the colon/],
  ["DECLARE N INT; DECLARE «n» DATE; SELECT A FROM T", "MQ1110"],
  [`${W} A «LEFT» JOIN V ON A = C`, "MQ1111"],
  [`${F} FOLLOWS\n{COUNT(«DISTINCT» A)}`, "MQ1112", /AS/],
  ["SELECT SUM(A) «OVER» (PARTITION BY B ORDER BY C) AS S, B FROM T", "MQ1119", /window/],
  ["«WITH RECURSIVE» R AS (SELECT A FROM R) SELECT A FROM R", "MQ1119"],
  ["SELECT A FROM T «EXCEPT ALL» SELECT A FROM U", "MQ1119", /NOT EXISTS/],
  ["SELECT A FROM T «INTERSECT ALL» SELECT A FROM U", "MQ1119"],
  ["SELECT A FROM T «MINUS SELECT» A FROM U", "MQ1119", /EXCEPT/],
  ["SELECT A FROM T X «NATURAL LEFT» JOIN U", "MQ1119", /NATURAL JOIN/],
  ["SELECT A FROM T «SEMI JOIN» U ON A = B", "MQ1119", /EXISTS/],
  ["SELECT A FROM T JOIN U «USING» (A) JOIN V ON A = B", "MQ1119", /names a layout/],
  ["SELECT A FROM T, «LATERAL» (SELECT A FROM U) X", "MQ1119"],
  ["SELECT A FROM («VALUES» (1), (2)) X", "MQ1119"],
  ["SELECT «TOP» 5 A FROM T", "MQ1119", /LIMIT/],
  ["SELECT «DISTINCT ON» (A) A FROM T", "MQ1119", /ORDER DISTINCT BY/],
  ["SELECT A«::»INT FROM T", "MQ1119", /CAST/],
  ["SELECT A FROM T «FETCH FIRST» 3 ROWS ONLY", "MQ1119", /LIMIT/],
  ["SELECT A FROM T GROUP BY «ROLLUP» (A)", "MQ1119", /TOTALS/],
  ["«DELETE FROM» T", "MQ1119", /CREATE/],
  [`${W} A > «ALL» (SELECT B FROM U) AND C`, "MQ1119", /MIN or MAX/],
  [`${W} (A«,» B) IN (SELECT A, B FROM U)`, "MQ1119", /EXISTS/],
  [`${W} A NOT «ILIKE» 'x'`, "MQ1119", /UPPER/],
  [`${W} A IS NOT «DISTINCT FROM» B`, "MQ1119"],
  [
    "SELECT CAST(A AS DEC(«39»)), CAST(A AS DEC(5, «6»)), CAST(A AS CHAR(«0»)) FROM T",
    "MQ1126 MQ1126 MQ1126",
    /1 to 38/,
  ],
  ["SELECT A FROM T «LIMIT» 1 UNION SELECT A FROM U", "MQ1127", /parentheses/],
  ["SELECT A FROM (SELECT A FROM T «CREATE» X) Y", "MQ1128"],
  ["SELECT A FROM T; «DECLARE» N INT; SELECT A FROM T", "MQ1129"],
];

for (const [query, codes, wording] of CASES) {
  test(`${codes}: ${query.slice(0, 80)}`, () => void assertReports(parse, query, codes, wording));
}

test("one run reports the errors of every item, term, clause and statement", () => {
  const query = `SELECT A, «?», B AS «,» EXTRACT(«?», A FROM C) FROM T
    WHERE A = «=» 1 AND B IN (1, «?», 3) OR «?» (SELECT A FROM U WHERE B) AND E LIKE «/»
    AND EXISTS (SELECT A + «,» B FROM U WHERE «=» 1)
    ORDER BY (A «B»), C LIMIT «ten»;
    «SELEC» A FROM T
    SELECT A FROM T GROUP «A»`;
  assertReports(parse, query, "MQ1101 ".repeat(13));
});

test.run();
