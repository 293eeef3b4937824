// Tables of this size outgrow the processor's cache, and are looked into in another way.
import { test } from "uvu";
import { assertRows, compiled, range, table } from "./support.js";

const KEYS = 70_001;
const THREADS = ["--threads 1", "--threads 3"];

const scattered = (id) => (id * 7919) % KEYS;

test("many groups, whose rows come far apart", async () => {
  const rows = range(2 * KEYS).map((id) => [scattered(id), id % 1000]);
  const run = await compiled("SELECT K, COUNT(*), SUM(AMOUNT), MAX(ID) FROM T", table("T", rows));
  const expected = rows.slice(0, KEYS).map(([key, amount], index) => {
    return [key, 2, amount + rows[index + KEYS][1], index + KEYS + 1];
  });
  for (const flags of THREADS) assertRows(run(flags), expected);
});

test("many keys of text, which differ in either word", async () => {
  const rows = range(2 * KEYS).map((id) => [scattered(id) >> 8, scattered(id) & 255]);
  const files = table("T", rows);
  files["T.map"] += "BOTH 4 7 HEX\n";
  const run = await compiled("SELECT BOTH, MIN(ID), COUNT(*) FROM T", files);
  const { rows: groups, ...result } = run("--threads 3");
  const counts = { ...result, rows: groups.map((row) => row.replace(/^\w+,/, "")) };
  assertRows(
    counts,
    range(KEYS).map((id) => [id, 2]),
  );
});

test("one thread with many groups, and the others with few", async () => {
  const rows = range(12 * 30_000).map((id) => [id <= 25_000 ? id : 1 + (id % 2)]);
  const run = await compiled("SELECT K, COUNT(*) FROM T", table("T", rows));
  const expected = range(25_000).map((key) => [key, key > 2 ? 1 : 1 + (rows.length - 25_000) / 2]);
  for (const flags of THREADS) assertRows(run(flags), expected);
});

for (const [kind, repeats] of [
  ["INNER", 1],
  ["LEFT", 1],
  ["LEFT", 2],
]) {
  test(`a ${kind} join to many keys, each in ${repeats} of its rows`, async () => {
    const left = range(KEYS).map((id) => [2 * scattered(id)]);
    const right = range(repeats * KEYS).map((id) => [(id - 1) % KEYS]);
    const query = `SELECT A.ID, B.ID FROM L AS A ${kind} JOIN R AS B ON K = K`;
    const run = await compiled(query, table("L", left), table("R", right));
    const expected = left.flatMap(([key], index) => {
      if (key >= KEYS) return kind === "LEFT" ? [[index + 1, ""]] : [];
      return range(repeats).map((turn) => [index + 1, (turn - 1) * KEYS + key + 1]);
    });
    for (const flags of THREADS) assertRows(run(flags), expected);
  });
}

test.run();
