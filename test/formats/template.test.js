import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, join } from "../support/index.js";
import { inventory, linesOf, succeed } from "./inventory.js";

const compressed = (template, clauses = "") =>
  `SELECT VOL, NAME, COST, MADE FROM T ${clauses} FORMAT OPTIONS COMPRESS FORMAT FOLLOWS\n${template}`;

test("inner breaks come first, and an outer break ends the inner run", async () => {
  const files = inventory([
    ["V1", "A", 100, 0],
    ["V1", "A", 200, 0],
    ["V1", "B", null, 0],
    ["V2", "B", 1, 0],
  ]);
  const query = compressed(`<HEADER>
start {*TODAY}
<DETAIL>
{COUNT(*)}. {COST}, so far {SUM(COST)}
<BREAK VOL>
volume {VOL}: {COUNT(COST)} of {COUNT(*)}, mean {AVG(COST)}
<BREAK NAME>
name {NAME} on {VOL}: {SUM(COST)}
<FOOTER>
end {SUM(COST)} after {NAME}`);
  assert.equal(await linesOf(query, { files, args: ["--today", "2024-02-29"], verify: true }), [
    "start 2024-02-29",
    "1. 1.00, so far 1.00",
    "2. 2.00, so far 3.00",
    "name A on V1: 3.00",
    "3. , so far 3.00",
    "name B on V1:",
    "volume V1: 2 of 3, mean 1.500000",
    "4. 0.01, so far 3.01",
    "name B on V2: 0.01",
    "volume V2: 1 of 1, mean 0.010000",
    "end 3.01 after B",
  ]);
});

test("MIN and MAX take any type, and MIN passes over no date", async () => {
  const query = compressed(`<BREAK VOL>
{MIN(NAME)} {MAX(NAME)} {MIN(COST)} {MAX(COST)} {MIN(MADE)} {MAX(MADE)}`);
  assert.equal(await linesOf(query, { verify: true }), [
    "A.ONE A.TWO.LONG -0.25 10.50 2009-01-20 2009-01-20",
    "B Größe 3000.00 3000.00 1940-01-01 1999366",
  ]);
});

test("without rows there are no breaks, and the footer has NULLs", async () => {
  const template = "x\n<BREAK VOL>\ny\n<FOOTER>\n{COUNT(*)} [{SUM(COST)}] [{MAX(NAME)}] [{VOL}]";
  assert.equal(await linesOf(compressed(template, "WHERE COST = 7")), ["0 [] [] []"]);
});

test("NULLs make one run", async () => {
  const files = inventory([null, null, 0].map((cost) => ["V", "N", cost, 0]));
  const lines = await linesOf(compressed("<BREAK COST>\n[{COST}] {COUNT(*)}"), { files });
  assert.equal(lines, ["[] 2", "[0.00] 1"]);
});

test("trailing X'00' starts a new run unless it counts as blanks", async () => {
  const files = inventory(["A", "A\0"].map((volume) => [volume, "N", 0, 0]));
  const query = compressed("<BREAK VOL>\n{VOL} {COUNT(*)}");
  assert.equal(await linesOf(query, { files }), ["A 1", "A 1"]);
  assert.equal(await linesOf(query, { files, nuls: "blank" }), ["A 2"]);
});

test("values are padded, and DUPLICATE blanks only the detail", async () => {
  const query = `SELECT VOL, NAME, COST FROM T FORMAT OPTIONS DUPLICATE(VOL) FORMAT FOLLOWS
{{{VOL}|{NAME}|{COST}|
<BREAK VOL>
{VOL}

<END>`;
  assert.equal(await linesOf(query), [
    "{VOL1|A.ONE     |    10.50|",
    "{    |A.TWO.LONG|    -0.25|",
    "VOL1",
    "",
    "{VOL2|Größe     |         |",
    "{    |B         |  3000.00|",
    "VOL2",
    "",
  ]);
});

test("FB records hold the widest line of any section", async () => {
  const query = `SELECT NAME FROM T LIMIT 1 FORMAT OPTIONS COMPRESS FB 240 FORMAT FOLLOWS
 DELETE {NAME}
<FOOTER>
 /* {COUNT(*)} in all */`;
  const { output } = await succeed(query);
  assert.equal(output, join(ebcdic(" DELETE A.ONE", 30), ebcdic(" /* 1 in all */", 30)));
});

test.run();
