import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic } from "../support/index.js";
import { assertReports, check } from "./support.js";

const W = "SELECT NAME FROM T WHERE";
const J = "FROM T AS L JOIN U AS R ON";
const F = "SELECT NAME, COST FROM T FORMAT";
const big = (length) => ({ files: { "B.map": `A 0 ${length} CHAR` } });

const CASES = [
  ["SELECT «NAEM», «VOLL» FROM T", "MQ4001 MQ4001", /did you mean NAME/],
  ["SELECT «X.NAME» FROM T", "MQ4001", /did you mean NAME/],
  [`${W} MADE > «2009-01-20»`, "MQ4001", /single quotes/],
  ["SELECT QTY FROM C WHERE «VOWL»", "MQ4001", /VOWEL/],
  ["SELECT «NOPE» FROM T CREATE S SELECT NOPE FROM S", "MQ4001"],
  ["SELECT «CITY» FROM C", "MQ4002", /HOME\.CITY, WORK\.CITY/],
  [`SELECT «VOL» ${J} VOL = VOL`, "MQ4002", /L\.VOL, R\.VOL/],
  ["SELECT «VOL» FROM T JOIN T ON VOL = VOL", "MQ4002", /alias/],
  [`SELECT NAME ${J} VOL = VOL FROMKEY «SPACE» = 1`, "MQ4003", /first source/],
  ["SELECT «N(1)», «QTY(1)» FROM C", "MQ4004 MQ4004", /N\(1,1\)/],
  ["SELECT «N(1,4)», «N(0,1)», «ROW(3)».* FROM C", "MQ4005 MQ4005 MQ4005", /1 to 3/],
  ["SELECT QTY FROM C FROMKEY «VOWEL» = 1", "MQ4006"],
  [`${W} «VOL»`, "MQ4007"],
  ["SELECT NAME «VOL», SUM(COST) «size» FROM T", "MQ4022 MQ4022", /comma/],
  ["SELECT «NAME».* FROM T", "MQ4008"],
  ["SELECT NAME FROM T AS L JOIN U AS «L» ON VOL = VOL", "MQ4009"],
  ["SELECT NAME FROM C, T JOIN U ON SPACE > «QTY»", "MQ4010"],
  [`${F} FOLLOWS\n {«NAEM»} {«VOL»}\n<BREAK «SIZE»>`, "MQ4011 MQ4011 MQ4011", /mean NAME/],
  [`${F} OPTIONS DUPLICATE(«VOL»)`, "MQ4011"],
  ["SELECT NAME AS X, VOL AS X FROM T ORDER BY «X»", "MQ4012"],
  [`${W} SIZE = «'1'» OR NAME = «1» OR MADE = «X'00'»`, "MQ4101 MQ4101 MQ4101", /binary.*text/],
  [`${W} «NAME = SIZE» OR «MADE < SIZE» OR COST > «*»`, "MQ4101 MQ4101 MQ4101"],
  [`${W} JULIAN IN (1, «'2009-01-20'»)`, "MQ4101", /DATE=/],
  [`SELECT NAME ${J} «NAME = SPACE»`, "MQ4101"],
  [`${W} «SIZE LIKE '1%'» OR «MADE ON X'80'»`, "MQ4102 MQ4102"],
  ["SELECT «SUM(NAME)», «AVG(MADE)» FROM T", "MQ4103 MQ4103"],
  [`${F} FOLLOWS\n{«SUM(NAME)»}`, "MQ4103"],
  [`${W} NAME = «'Ж'» OR NAME LIKE «'%€'» OR NAME ACSLIKE «'😀'»`, "MQ4104 MQ4104 MQ4104", /cp037/],
  [`${F} OPTIONS FB 80 FORMAT FOLLOWS\n{NAME}« €»`, "MQ4104"],
  [`${W} VOL IN ('ABCD  ', «'ABCDE'», «X'0102030405'»)`, "MQ4105 MQ4105"],
  [`${W} VOL LIKE «'ABC%DE'» OR VOL ACSLIKE «'A*.B.C.**'»`, "MQ4105 MQ4105"],
  [`${W} MADE IN («20090120», «2009400», «9020», «-1», «'soon'»)`, "MQ4106 ".repeat(5), /2009020/],
  [`${W} MADE = «'2009-02-29'»`, "MQ4107"],
  [`${W} FLAGS ON «X'10000000'» OR FLAGS OFF «128»`, "MQ4108 MQ4108", /mean B'10000000'/],
  [`${W} «SIZE IS NUMERIC» OR «RATIO IS NOT NUMERIC»`, "MQ4109 MQ4109"],
  [`${W} «NAME IS NULL» OR «MADE IS NULL» OR COST IS NULL`, "MQ4110 MQ4110"],
  [`${W} NAME ACSLIKE «'SYS**'»`, "MQ4111"],
  [`${W} NAME ACSLIKE «'A..B'» OR NAME ACSLIKE «''»`, "MQ4112 MQ4112"],
  [`${W} NAME ACSLIKE «'A|B'» OR NAME ACSLIKE «'!A'»`, "MQ4113 MQ4113"],
  [`${W} «COUNT(*)» > 1`, "MQ4201", /HAVING/],
  ["SELECT MAX(«SUM(COST)») FROM T", "MQ4202"],
  ["SELECT * FROM T «GROUP» BY VOL", "MQ4203"],
  ["SELECT VOL FROM T GROUP BY «NAME»", "MQ4204"],
  ["SELECT (SELECT «SUM(COST)» FROM U) FROM T", "MQ4205"],
  ["SELECT VOL, COUNT(*) AS N FROM T GROUP BY «N»", "MQ4206"],
  ["SELECT VOL FROM T HAVING «SIZE» > 1", "MQ4207"],
  ["SELECT KIND FROM C HAVING VOWEL AND «SMALL»", "MQ4207"],
  ["SELECT VOL FROM T ORDER BY «NAME», COUNT(*)", "MQ4207"],
  ["SELECT DISTINCT VOL FROM T ORDER BY «NAME», «SIZE + 1»", "MQ4208 MQ4208"],
  ["SELECT VOL, SUM(COST) FROM T CREATE S SELECT COUNT(*), «SUM(COST)» FROM S", "MQ4209"],
  [
    `SELECT «VOLL», SUM(«CST») AS TOTAL FROM T GROUP BY VOL, «X» HAVING TOTAL > 1 AND «Y» = 1
      ORDER BY TOTAL, VOL, «Z» FORMAT FOLLOWS\n{VOL} {TOTAL} {SUM(COST)} {«W»}`,
    "MQ4001 MQ4001 MQ4001 MQ4001 MQ4001 MQ4011",
  ],
  [`SELECT «*DUMP» ${J} VOL = VOL`, "MQ4301"],
  [
    "SELECT «*» FROM B",
    "MQ4302",
    "",
    { files: { "B.cpy": "       01 R.\n          05 FILLER PIC X." } },
  ],
  [`${F} OPTIONS TOTALS TOTALS «NOTOTALS» FB 80 «FB 160»`, "MQ4303 MQ4303"],
  [`${F} OPTIONS DATE = YYYYDDD DATE = 194001.AST «DATE = DD.MM.YYYY»`, "MQ4303"],
  [`${F} OPTIONS COMPRESS «NOSTRING» «TOTALS» NODICTIONARY`, "MQ4303 MQ4303"],
  [`${F} OPTIONS NOSTRING DICTIONARY «FB 120»`, "MQ4303"],
  [`${F} OPTIONS TOTALS «FORMAT FOLLOWS»\n{NAME}`, "MQ4303", /FOOTER/],
  [`${F} OPTIONS NOSTRING «FB 11»`, "MQ4304", /12/],
  [`${F} FOLLOWS\n<HEADER>\n{*TODAY} {«NAME»} {«COUNT(*)»}`, "MQ4305 MQ4305"],
  ["SELECT VOL, AVG(COST) FROM T FORMAT FOLLOWS\n{AVG(COST)}\n<FOOTER>\n{«AVG(COST)»}", "MQ4306"],
  ["SELECT NAME, «SIZE», COST FROM T", "MQ4402", /binary/, { recfm: "TEXT" }],
  ["SELECT NAME, «SIZE», COST FROM T", "MQ4403", /byte 17.*16-byte.*one more/, { lrecl: 16 }],
  [
    "SELECT «*» FROM B",
    "MQ4502",
    /10,000/,
    { files: { "B.cpy": "       01 R.\n          05 A PIC X OCCURS 10001." } },
  ],
  ["SELECT «A, A» FROM B CREATE S", "MQ4503", /16 MiB/, big(9e6)],
  [`${F} OPTIONS «FB 99999999999»`, "MQ4504"],
  [`${W} «COST = NULL»`, "MQ4624", /IS NULL/],
  [`${W} «COST <> NULL»`, "MQ4624", /IS NOT NULL/],
  [`SELECT A FROM B WHERE A IN (${"X'40', ".repeat(16)}«''», '')`, "MQ4505", "", big(16e6)],
];

for (const [query, codes, wording, options] of CASES) {
  test(`${codes}: ${query}`, () => void assertReports(check, query, codes, wording, options));
}

test("a type error points at the field's line in its layout", () => {
  const [{ related }] = assertReports(check, `SELECT NAME ${J} «SIZE = VOL»`, "MQ4101");
  assert.equal(
    related.map(({ span: { file, start } }) => [
      file.name.slice(-5),
      file.text.slice(0, start).split("\n").length,
    ]),
    [
      ["T.map", 5],
      ["U.map", 3],
    ],
  );
});

test("X'00' padding draws a warning only where text is compared or is a key", () => {
  const files = {
    "P.map": "RECORD RECFM=FB CODEPAGE=cp037\nA 0 4 CHAR\nB * 4 CHAR",
    P: Buffer.concat([ebcdic("AB"), Buffer.alloc(2), ebcdic("CD", 4)]),
  };
  const reports = (query, options) =>
    assertReports(check, query, "MQ4401", "", { files, ...options });
  assert.match(reports("SELECT A FROM P WHERE A = «'AB'» OR A = 'X'")[0].hint, "--nuls blank");
  reports("SELECT A FROM P ORDER BY «A»");
  reports("SELECT «A», COUNT(*) FROM P");
  reports("SELECT A FROM P WHERE B = 'CD' AND A = X'C1C2'");
  reports("SELECT A FROM P WHERE A = 'AB'", { nuls: "blank" });
});

const EXTENSIONS = [
  "SELECT NAME «AS N» FROM T «LIMIT» 1",
  "SELECT NAME, VOL FROM T ORDER BY NAME «ASC», VOL «DESC»",
  `${W} COST «!=» «-1» AND COST < «1.5» AND MADE > «'2009-01-20'» AND «COST IS NULL»`,
  "SELECT NAME FROM T USING «'T.map'»",
  "SELECT «HOME.CITY», «CITY OF WORK», «N(1,1)», «HOME.*» FROM C WHERE «VOWEL»",
  `SELECT «R.*», L.VOL ${J} VOL = VOL WHERE «SPACE IS NULL»`,
  "SELECT L.VOL FROM T AS L LEFT JOIN U ON VOL = VOL WHERE SPACE IS NULL AND MADE > '*-5' ORDER BY L.VOL D",
];

for (const query of EXTENSIONS) {
  test(`--strict: ${query}`, () => {
    assertReports(check, query, "MQ4501 ".repeat(5), "", { strict: true });
    assert.equal(check(query.replace(/[«»]/g, "")).diagnostics, []);
  });
}

const BEYOND_CLASSIC = [
  "SELECT COUNT(1) FROM T",

  "SELECT VOWEL FROM C",
  "SELECT NAME N, SUM(COST) TOTAL FROM T ORDER BY TOTAL, N",
  `SELECT NAME ${J} SPACE = SIZE`,
  `SELECT NAME ${J} L.VOL = R.VOL`,
  "SELECT COUNT(*) FROM T GROUP BY NAME",
  "SELECT VOL FROM T ORDER BY NAME",
];

for (const query of BEYOND_CLASSIC) {
  test(`only --strict refuses ${query}`, () => {
    assert.equal(check(query).diagnostics, []);
    const codes = check(query, { strict: true }).diagnostics.map(({ code }) => code);
    assert.equal([...new Set(codes)], ["MQ4501"]);
  });
}

test.run();
