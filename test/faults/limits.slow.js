import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic, join, packed, runQuery, Workspace } from "../support/index.js";
import { ledgerFiles } from "../support/ledger.js";

const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const where = (condition) => `SELECT ID FROM LEDGER WHERE ${condition}`;
const nested = (depth) => where(`${"(".repeat(depth)}ID = 2${")".repeat(depth)}`);

async function idsOf(query) {
  const { stdout, stderr } = await runQuery(query, { files: ledgerFiles(6), format: "csv" });
  assert.is(stderr, "");
  return stdout.trimEnd().split("\n").slice(1).map(Number);
}

test("a list of 99,000 values", async () => {
  assert.equal(await idsOf(where(`ID IN (${range(99_000, (i) => 297_000 - 3 * i)})`)), [3, 6]);
  const names = range(99_000, (i) => (i === 77_777 ? "'BRAVO'" : `'N${i}'`));
  assert.equal(await idsOf(where(`NAME IN (${names})`)), [2, 5]);
});

test("10,000 ORs", async () => {
  const terms = range(10_000, (i) => `ID = ${10_000 - i} AND AMOUNT < 3`);
  assert.equal(await idsOf(where(terms.join("\nOR "))), [1, 2]);
});

test("199 levels of nesting", async () => {
  assert.equal(await idsOf(nested(199)), [2]);
  const alternating = range(99, (i) => `ID < 3 AND (ID = ${100 + i} OR (`).join("");
  assert.equal(await idsOf(where(`${alternating}ID = 2${"))".repeat(99)}`)), [2]);
});

test("5,000 columns", async () => {
  const files = {
    "WIDE.map": range(2500, (i) => `T${i} * 2 CHAR\nN${i} * 3 PACKED(1)\n`).join(""),
    WIDE: join(range(2500, (i) => [ebcdic("OK"), packed(10 * i + 5, 3)])),
  };
  const { stdout } = await runQuery("SELECT * FROM WIDE", { files, format: "csv" });
  const [header, row] = [range(2500, (i) => `T${i},N${i}`), range(2500, (i) => `OK,${i}.5`)];
  assert.ok(stdout === `${header}\n${row}\n`);
});

for (const [what, query, limit] of [
  ["list", where(`ID IN (${range(100_001, (i) => i)})`), /100,?000/],
  ["nesting", nested(100_000), /200/],
  ["columns", `SELECT ${range(10_001, () => "ID")} FROM LEDGER`, /10,?000/],
  ["file", `${where("ID = 1")} -- ${"x".repeat(4 << 20)}`, /4 MB/],
]) {
  test(`past the limit on ${what}, a short refusal names it`, async () => {
    const { ok, report } = await new Workspace(ledgerFiles()).tryCompile(query);
    assert.is(ok, false);
    assert.match(report, limit);
    assert.ok(report.length < 1000);
  });
}

test.run();
