import { test } from "uvu";
import * as assert from "uvu/assert";
import { ebcdic } from "../support/index.js";
import { assertRows, BAD, compiled, range, table } from "./support.js";

const SETTINGS = ["--threads 1", "--threads 4", "--threads 3 --memory 2K"];

const isBad = (id) => id >= 700 && id % 100 === 0;
const DAMAGED = table(
  "T",
  range(2000).map((id) => [id % 3, isBad(id) ? BAD : 1]),
);

test("the earliest invalid value is the one reported, at any thread count", async () => {
  const run = await compiled("SELECT K, SUM(AMOUNT) FROM T", DAMAGED);
  for (const flags of SETTINGS) {
    const { status, messages } = run(flags);
    assert.is(status, 1);
    assert.match(messages, /record 700: AMOUNT at offset 8 is X'12FF3C'/);
  }
});

test("null and skip report the same count and the same first few, at any thread count", async () => {
  const run = await compiled(
    "SELECT COUNT(*), SUM(AMOUNT) FROM T WHERE AMOUNT > 0 OR ID > 0",
    DAMAGED,
  );
  for (const [mode, count] of [
    ["null", 2000],
    ["skip", 1986],
  ]) {
    for (const flags of SETTINGS) {
      const result = run(`--on-invalid ${mode} ${flags}`);
      assertRows(result, [[count, 1986]]);
      assert.is(result.stats.invalidValues, 14);
      assert.match(result.messages, "14 invalid");
      assert.equal(result.messages.match(/(?<=record )\d+/g), [
        "700",
        "800",
        "900",
        "1000",
        "1100",
      ]);
    }
  }
});

test("bad bytes do not matter in a record that finds no match, though its filter is pushed down", async () => {
  const query =
    "SELECT A.ID, B.ID FROM L AS A JOIN R AS B ON K = K WHERE A.AMOUNT > 0 AND B.AMOUNT > 0";
  const left = table("L", [
    [1, BAD],
    [2, 5],
    [3, 0],
  ]);
  const run = await compiled(
    query,
    left,
    table("R", [
      [2, 7],
      [3, BAD],
      [4, BAD],
    ]),
  );
  for (const flags of SETTINGS) assertRows(run(flags), [[2, 1]]);
});

test("IS NUMERIC is false, and no fault, where a DEPENDING ON count is out of range", async () => {
  const copybook = `01 R. 05 N PIC 9. 05 T PIC 9 OCCURS 1 TO 2 DEPENDING ON N. 05 CODE PIC X.`;
  const query = "SELECT N FROM T USING 'T.cpy' WHERE T(1) IS NUMERIC OR CODE IS NUMERIC";
  const run = await compiled(query, { "T.cpy": copybook, T: ebcdic("2111" + "7111" + "X111") });
  assertRows(run(), [[2]]);
});

test("a job does not read on past its LIMIT to a bad record", async () => {
  const run = await compiled("SELECT ID, AMOUNT FROM T LIMIT 699", DAMAGED);
  for (const flags of SETTINGS)
    assertRows(
      run(flags),
      range(699).map((id) => [id, 1]),
    );
});

test("TOKEY warns only if the key descended before it stopped", async () => {
  const keys = (name, list) =>
    table(
      name,
      list.map((key) => [key]),
    );
  const tables = [keys("UP", [1, 3, 3, 9, 2]), keys("DOWN", [1, 4, 2, 9, 3])];
  const run = await compiled("SELECT K FROM (UP DOWN UP) USING 'UP.map' TOKEY K = 5", ...tables);
  for (const flags of SETTINGS) {
    const result = run(flags);
    assertRows(
      result,
      [1, 3, 3, 1, 4, 2, 1, 3, 3].map((key) => [key]),
    );
    assert.is(result.messages.match(/warning/g).length, 1);
    assert.match(result.messages, /DOWN.*record 3: the key descends.*stopped at record 4/);
  }
});

test.run();
