import { test } from "uvu";
import * as assert from "uvu/assert";
import { check, statementOf } from "./support.js";

const STORED = "SELECT NAME FROM T CREATE S";
const BARE = "FORMAT OPTIONS NOSTRING NODICTIONARY";

const FORMS = [
  ["SELECT * FROM T", "report"],
  ["SELECT * FROM T CREATE X", "copy"],
  ["SELECT * FROM T CREATE X.CSV", "csv"],
  ["SELECT NAME FROM T CREATE 'x.JSONL'", "jsonl"],
  ["SELECT NAME FROM T CREATE DD OUT", "parquet", { dd: { OUT: "x.parquet" } }],
  ["SELECT NAME FROM T CREATE X", "dictionary"],
  ["SELECT * FROM T JOIN U ON VOL = VOL CREATE X", "dictionary"],
  [`${STORED} SELECT * FROM S CREATE X`, "dictionary"],
  [`${STORED} SELECT * FROM S ${BARE}`, "records"],
  ["SELECT *DUMP FROM T CREATE 'x.csv'", "dump"],
  ["SELECT *DUMP FROM T FORMAT OPTIONS COMPRESS", "report"],
  ["SELECT NAME FROM T CREATE 'x.csv' FORMAT FOLLOWS\n{NAME}", "template"],
  ["SELECT * FROM T FORMAT OPTIONS NOSTRING", "dictionary"],
  [`SELECT * FROM T ${BARE}`, "copy"],
  [`SELECT NAME FROM T ${BARE}`, "records"],
  ["SELECT NAME FROM T FORMAT FOLLOWS\n{NAME}", "csv", { format: "csv" }],
  ["SELECT * FROM T", "copy", { format: "records" }],
];

for (const [query, form, options] of FORMS) {
  test(`${form}: ${query}`, () => {
    const { output } = statementOf(query, options);
    assert.is(output.dictionary ? "dictionary" : output.kind, form);
  });
}

test("--format is for the last statement only", () => {
  const { result } = check("SELECT NAME FROM T SELECT NAME FROM T", { format: "jsonl" });
  assert.equal(
    result.statements.map(({ output }) => output.kind),
    ["report", "jsonl"],
  );
});

test("a report takes its options", () => {
  const { output } = statementOf(`SELECT NAME, VOL FROM T FORMAT OPTIONS COMPRESS NODICTIONARY
    TOTALSONLY DUPLICATE(VOL) DUPLICATE(NAME VOL) DATE = DDpMMpYYYY DATE = 194001.BLANKS`);
  assert.equal(output, {
    kind: "report",
    compress: true,
    dates: { pattern: "DD/MM/YYYY", placeholder: "blanks" },
    duplicates: [1, 0],
    headings: false,
    totals: "only",
    sums: [undefined, undefined],
    fixed: undefined,
  });
});

test("FB takes the smallest divisor that holds a line or a record", () => {
  const lengthOf = (query) => statementOf(query).output.fixed.recordLength;
  assert.is(lengthOf("SELECT NAME, VOL FROM T FORMAT OPTIONS FB 60"), 15);
  assert.is(lengthOf("SELECT NAME, VOL FROM T FORMAT OPTIONS NOSTRING FB 60"), 12);
  assert.is(lengthOf("SELECT NAME FROM T FORMAT OPTIONS FB 97"), 97);
  // Its fields take 14 bytes, and its FILLER one more.
  assert.is(lengthOf("SELECT * FROM C FORMAT OPTIONS NOSTRING FB 210"), 15);
});

test("the self-defining form flags each column that can be NULL, and keeps its type", () => {
  const make = "SELECT VOL, COST, COUNT(*), MIN(MADE), AVG(RATIO) FROM T CREATE S";
  const { output, columns } = statementOf(make);
  assert.equal(
    output.places.map(({ offset, length, nullFlag }) => [offset, length, nullFlag]),
    [
      [0, 4, undefined],
      [4, 4, 27],
      [8, 7, undefined],
      [15, 4, 28],
      [19, 8, 29],
    ],
  );
  assert.is(output.recordLength, 30);
  const typesOf = (list) => list.map(({ value }) => ({ ...value.type, isUnsigned: undefined }));
  assert.equal(typesOf(statementOf(`${make} SELECT * FROM S`).columns), typesOf(columns));
});

test("a template's aggregates combine the selected ones", () => {
  const { output } = statementOf(`SELECT L.VOL, NAME, SUM(COST) AS TOTAL, COUNT(*), COUNT(SIZE)
    FROM T AS L JOIN U ON VOL = VOL FORMAT FOLLOWS
{VOL}{SUM(COST)}{COUNT(*)}{MAX(NAME)}
<BREAK NAME>
<BREAK VOL>
<FOOTER>
{SUM(COST)}{SUM(TOTAL)}{COUNT(*)}{SUM(COUNT(*))}{COUNT(SIZE)}{NAME}`);
  const show = ([line]) => line.map((part) => part.call?.result.name ?? part.column);
  assert.equal(show(output.detail), [0, 2, 3, "MAX(NAME)"]);
  assert.equal(show(output.footer), [
    "SUM(SUM(COST))",
    "SUM(SUM(COST))",
    "COUNT(*)",
    "SUM(COUNT(*))",
    "SUM(COUNT(SIZE))",
    1,
  ]);
  assert.equal(
    output.breaks.map(({ column }) => column),
    [1, 0],
  );
});

test.run();
