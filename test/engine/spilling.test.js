import { test } from "uvu";
import * as assert from "uvu/assert";
import { assertRows, compiled, range, table } from "./support.js";

const TINY = ["--threads 1 --memory 2K", "--threads 3 --memory 2K"];

function assertSpills(run, expected) {
  for (const flags of TINY) {
    const result = run(flags);
    assertRows(result, expected);
    assert.ok(result.stats.bytesSpilled > 0);
  }
}

const scattered = (id, modulus) => (id * 7919) % modulus;

// At this budget a run holds at most 18 of these records, so there are over 300 runs.
const SORTED = range(6000).map((id) => [id, scattered(id, 701)]);
const DESCENDING = SORTED.toSorted((a, b) => b[1] - a[1]);
const sortedTable = table(
  "T",
  SORTED.map(([, key]) => [key]),
);

test("a sort of more runs than one merge takes is stable", async () => {
  assertSpills(await compiled("SELECT ID, K FROM T ORDER BY K D", sortedTable), DESCENDING);
});

test("DISTINCT and LIMIT hold across so many runs", async () => {
  const firsts = DESCENDING.filter(([, key], index) => key !== DESCENDING[index - 1]?.[1]);
  const run = await compiled("SELECT ID, K FROM T ORDER DISTINCT BY K D LIMIT 650", sortedTable);
  assertSpills(run, firsts.slice(0, 650));
});

test("groups whose partitions outgrow the budget keep their order of first appearance", async () => {
  // The table holds under ten groups, and each of its 32 partitions gets about sixty.
  const count = 2003;
  const rows = range(2 * count).map((id) => [scattered(id, count), id]);
  const run = await compiled("SELECT K, COUNT(*), SUM(AMOUNT), MAX(ID) FROM T", table("T", rows));
  assertSpills(
    run,
    rows.slice(0, count).map(([key, id]) => [key, 2, 2 * id + count, id + count]),
  );
});

test("a join in which one key holds most rows of both sources", async () => {
  const left = range(60).map((id) => [id % 5 ? 0 : id]);
  const right = range(900).map((id) => [id % 10 ? 0 : id]);
  const matchesOf = (key) => range(900).filter((id) => right[id - 1][0] === key);
  const pairs = left.flatMap(([key], index) => {
    const matches = matchesOf(key);
    return (matches.length > 0 ? matches : [""]).map((id) => [index + 1, id]);
  });
  const unmatched = right.filter(([key]) => key > 60).map(([key]) => ["", key]);
  const query = "SELECT A.ID, B.ID FROM L AS A FULL JOIN R AS B ON K = K";
  const run = await compiled(query, table("L", left), table("R", right));
  assertSpills(run, [...pairs, ...unmatched]);
  assertRows(run(), [...pairs, ...unmatched]);
});

test("a merge join in which one key's rows outgrow the budget", async () => {
  const query = "SELECT A.ID, B.ID FROM NOSORT L AS A JOIN NOSORT R AS B ON K = K";
  const right = range(30_000).map((id) => [id < 30_000 ? 5 : 9]);
  const run = await compiled(query, table("L", [[1], [5], [5], [9]]), table("R", right));
  const pairs = [2, 3].flatMap((left) => range(29_999).map((id) => [left, id]));
  assertSpills(run, [...pairs, [4, 30_000]]);
});

test.run();
