import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, hex, join, runQuery } from "../support/index.js";
import { LAYOUTS } from "./support.js";

// What the checker rewrites or makes up is run here, to show that jobs read it as it is meant.

const record = (kind, quantity) => join(ebcdic(kind, 2), quantity, ebcdic("abcd?123456"));
const RECORDS = [record("A", ebcdic("99")), record("B", hex("FF FF")), record("A", ebcdic("05"))];
const SETTINGS = { files: { ...LAYOUTS, C: join(...RECORDS) }, recfm: "FB", codepage: "cp037" };

async function run(query, options) {
  const result = await runQuery(query, { ...SETTINGS, ...options });
  assert.is(result.status, 0, result.stderr);
  return result;
}

test("HIGH-VALUES under a number is tested before the number is decoded", async () => {
  const { stdout } = await run("SELECT KIND FROM C WHERE SPECIAL", { format: "csv" });
  assert.is(stdout, "KIND\nA\nB\n");
});

test("SELECT * keeps its FILLER when it is blocked anew", async () => {
  const { output } = await run("SELECT * FROM C LIMIT 1 FORMAT OPTIONS NOSTRING FB 32");
  assert.equal(output, join(RECORDS[0], ebcdic(" ")));
});

test("stored aggregates are read back, and a footer totals them", async () => {
  const { stdout } = await run(`SELECT KIND, SUM(N(1,2)), COUNT(*), KIND FROM C CREATE S
    SELECT * FROM S ORDER BY COUNT(*) FORMAT OPTIONS COMPRESS FORMAT FOLLOWS
{KIND_2} {SUM(N(1,2))} {COUNT(*)}
<FOOTER>
{COUNT(*)} groups, {SUM(COUNT(*))} records, {SUM(N(1,2))}`);
  assert.is(stdout, "B 2 1\nA 4 2\n2 groups, 3 records, 6\n");
});

test("a date joins a seven-digit number, on either side", async () => {
  const files = {
    "D.map": "K 0 1 CHAR\nDAY * 10 CHAR DATE=YYYY-MM-DD",
    "N.map": "ID 0 1 CHAR\nJULIAN * 7 ZONED",
    D: ebcdic("A2024-02-01B2024-12-31C          "),
    N: ebcdic("X2024366Y2024032Z0000000W2024033"),
  };
  const { stdout } = await run(
    `SELECT K, ID FROM D JOIN N ON DAY = JULIAN FORMAT OPTIONS COMPRESS NODICTIONARY
     SELECT K, ID FROM N JOIN D ON JULIAN = DAY FORMAT OPTIONS COMPRESS NODICTIONARY`,
    { files },
  );
  assert.is(stdout, "A Y\nB X\nC Z\n" + "B X\nA Y\nC Z\n");
});

test.run();
