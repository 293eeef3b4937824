import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, hex, join, packed, runQuery } from "../support/index.js";
import { inventory, linesOf, succeed } from "./inventory.js";

test("a report aligns by characters: text to the left, numbers to the right", async () => {
  assert.equal(await linesOf(`SELECT NAME, COST, MADE, VOL AS "Étiquette" FROM T`), [
    "NAME             COST  MADE        Étiquette",
    "----------  ---------  ----------  ---------",
    "A.ONE           10.50  2009-01-20  VOL1",
    "A.TWO.LONG      -0.25              VOL1",
    "Größe                  1940-01-01  VOL2",
    "B             3000.00  1999366     VOL2",
  ]);
});

test("data cannot add a line or move the cursor", async () => {
  const files = inventory([["\u009b2J", "a\n\r\u0085\u001b\0\tb", 1, 0]]);
  const lines = await linesOf("SELECT NAME, VOL FROM T FORMAT OPTIONS NODICTIONARY", { files });
  assert.equal(lines, ["a......b    .2J"]);
});

test("COMPRESS, DUPLICATE, TOTALS and date options work together", async () => {
  const query = `SELECT VOL, COST, MADE FROM T
    FORMAT OPTIONS COMPRESS TOTALS DUPLICATE(VOL) DATE = DD.MM.YYYY DATE = 194001.AST`;
  assert.equal(await linesOf(query, { verify: true }), [
    "VOL COST MADE",
    "--- ---- ----",
    "VOL1 10.50 20.01.2009",
    " -0.25 **********",
    "VOL2  **********",
    " 3000.00 1999366",
    "--- ---- ----",
    " 3010.25",
  ]);
});

test("totals are for sums and counts, and line up with them", async () => {
  const query =
    "SELECT VOL, COUNT(*), MAX(COST), SUM(COST) FROM T GROUP BY VOL FORMAT OPTIONS TOTALS";
  assert.equal((await linesOf(query)).slice(2), [
    "VOL1              2      10.50                   10.25",
    "VOL2              2    3000.00                 3000.00",
    "----  -------------  ---------  ----------------------",
    "                  4                            3010.25",
  ]);
});

test("totals are exact past a double's digits", async () => {
  const big = 10n ** 31n - 1n;
  const files = {
    "T.map": "RECORD RECFM=FB FLOAT=ieee\nN 0 16 PACKED\nF * 8 FLOAT\n",
    T: join(
      [packed(big, 16), hex("4341C37937E08000")], // 1e16
      [packed(big, 16), hex("3FF0000000000000")], // 1
      [packed(5, 16), hex("C341C37937E08000")],
    ),
  };
  const query = "SELECT N, F FROM T FORMAT OPTIONS TOTALSONLY COMPRESS NODICTIONARY";
  assert.equal(await linesOf(query, { files }), [`${2n * big + 5n} 1`]);
});

test("FB writes padded records in the source's code page", async () => {
  const { output, stderr } = await succeed("SELECT NAME, VOL FROM T LIMIT 3 FORMAT OPTIONS FB 54");
  const lines = ["NAME        VOL", "----------  ----", "A.ONE       VOL1", "A.TWO.LONG  VOL1"];
  assert.equal(output, join([...lines, "Größe       VOL2"].map((line) => ebcdic(line, 18))));
  assert.match(stderr, "LRECL=18 BLKSIZE=54");
});

test("FB stops at a character that the page lacks", async () => {
  const files = {
    ...inventory(),
    U: join(ebcdic("VOL1"), ebcdic("5€", 2, "cp1140")),
    "U.map": "RECORD RECFM=FB CODEPAGE=cp1140\nKEY 0 4 CHAR\nPRICE * 2 CHAR\n",
  };
  const query = "SELECT PRICE FROM T JOIN U ON VOL = KEY FORMAT OPTIONS FB 80";
  const { status, stderr } = await runQuery(query, { files });
  assert.is(status, 1);
  assert.match(stderr, 'cp037, which has no "€" (U+20AC)');
});

test.run();
