import { test } from "uvu";
import * as assert from "uvu/assert";
import { hex, runQuery } from "../support/index.js";

const FILES = {
  "T.cpy": `01 R. 05 KIND PIC X. 05 N PIC 9(3). 88 EMPTY VALUE SPACES. 05 DAY PIC 9(7) COMP-3. 05 FLAGS PIC XX.
            05 SEEN PIC 9(7) COMP-3.`,
  "LAYOUT.map":
    "RECORD RECFM=FB CODEPAGE=cp037\nINCLUDE 'T.cpy'\nLIVE BIT X'0008' OF FLAGS\nSEEN DATE=YYYYDDD",
  T: hex(`C4 F0F0A2 2020001C 0008 2021001C   C4 F0F0C3 2090001C 0800 2021001C
          C8 404040 0124060C 0009 2021001C   C4 F0F0C3 2090001C 0800 2021001C`),
};
const SELECT = "SELECT KIND, N, DAY, FLAGS, COUNT(*) FROM T USING LAYOUT";
const ROWS = ["D,2,2020001,,1", "D,3,2090001,,2", "H,,124060,,1"];

/** The results of a condition in WHERE, in HAVING, and in HAVING beside an aggregate. */
async function everywhere(condition, args = []) {
  const clauses = [
    `WHERE ${condition}`,
    `HAVING ${condition}`,
    `HAVING NOT (COUNT(*) > 9 OR NOT (${condition})) OR COUNT(*) = 0`,
  ];
  const results = [];
  for (const clause of clauses) {
    const options = { files: FILES, format: "csv", args: ["--today", "2024-01-01", ...args] };
    const { status, stdout, stderr } = await runQuery(`${SELECT} ${clause}`, options);
    const rows = stdout
      .split("\n")
      .slice(1, -1)
      .map((row) => row.replace(/[^,]*(,\d+)$/, "$1"));
    results.push({ status, rows, fault: /record \d+: DAY/.exec(stderr)?.[0] });
  }
  return results;
}

for (const [condition, kept, args, fault] of [
  ["N IS NUMERIC", [1]],
  ["LIVE OR EMPTY", [0, 2]],
  ["KIND = 'D' AND DAY < *", [0]],
  ["DAY < *", [0], ["--on-invalid", "skip"], "record 3: DAY"],
]) {
  test(`${condition} means one thing wherever it stands`, async () => {
    const expected = { status: 0, rows: kept.map((at) => ROWS[at]), fault };
    assert.equal(await everywhere(condition, args), [expected, expected, expected]);
  });
}

test("a number that faces an aggregate of dates must be a date", async () => {
  const { status, stderr } = await runQuery(`${SELECT} HAVING DAY < MAX(SEEN)`, { files: FILES });
  assert.is(status, 1);
  assert.match(stderr, /record 3: DAY[^]*CYYDDD/);
});

test.run();
