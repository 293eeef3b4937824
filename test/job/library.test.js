import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { binary, ebcdic, failureOf, hex, join, packed, Workspace } from "../support/index.js";
import { ledgerFiles, RECORD_LENGTH } from "../support/ledger.js";
import { typeErrors } from "../support/types.js";

const COUNT = 2_000_000;
const big = ledgerFiles(COUNT);

async function library(query, files) {
  const space = new Workspace(files);
  await space.compile(query, { library: true });
  return { space, root: space.folder, ...(await import(pathToFileURL(space.path("job.mjs")))) };
}

async function all(rows) {
  const found = [];
  for await (const row of rows) found.push(row);
  return found;
}

const TYPED = {
  "T.map": `RECORD RECFM=FB CODEPAGE=cp037
    NAME 0 4 CHAR\n SMALL * 2 BINARY\n LARGE * 8 BINARY\n COST * 12 PACKED(2)
    MADE * 4 PACKED DATE=YYYYDDD\n RATIO * 4 FLOAT`,
  T: join(
    [ebcdic("AB", 4), binary(7, 2), binary(2n ** 64n - 1n, 8), packed(10n ** 22n + 1n, 12)],
    [packed(2024060, 4), hex("40800000")],
    [ebcdic("", 4), binary(0, 2), binary(1, 8), ebcdic("", 12), packed(0, 4), hex("00000000")],
  ),
};

test("rows are exact, and of the types that job.d.mts declares", async () => {
  const { rows, root, space } = await library("SELECT * FROM T CREATE COPY", TYPED);
  const [COST, MADE] = ["100000000000000000000.01", "2024-02-29"];
  assert.equal(await all(rows({ root })), [
    { NAME: "AB", SMALL: 7, LARGE: 2n ** 64n - 1n, COST, MADE, RATIO: 0.5 },
    { NAME: "", SMALL: 0, LARGE: 1n, COST: null, MADE: null, RATIO: 0 },
  ]);
  assert.not.ok(space.list().includes("COPY"));

  space.write(
    "use.mts",
    `import { rows, run } from "./job.mjs";
    for await (const { NAME, SMALL, LARGE, COST } of rows({ signal: AbortSignal.timeout(9) })) {
      const typed: [string, number, bigint, string | null] = [NAME, SMALL, LARGE, COST];
      const wrong: string = COST;
    }
    const read: number = (await run({ memory: "1G", onInvalid: "skip" })).stats.recordsRead;
    await run({ onInvalid: "ignore" });`,
  );
  assert.equal(typeErrors(space.path("use.mts")), ["use.mts:4 TS2322", "use.mts:7 TS2322"]);
});

test("rows() runs the earlier statements first", async () => {
  const query = `SELECT NAME, SUM(AMOUNT) AS TOTAL FROM LEDGER CREATE TOTALS;
    SELECT TOTAL FROM TOTALS WHERE NAME = 'ALPHA'`;
  const { rows, root } = await library(query, ledgerFiles(4));
  assert.equal(await all(rows({ root })), [{ TOTAL: "6.25" }]);
});

test("breaking out of the loop stops the reading", async () => {
  const { rows, root } = await library("SELECT ID FROM LEDGER", big);
  const stream = rows({ root });
  for await (const row of stream) if (row.ID === 10) break;
  assert.ok(stream.stats.bytesRead > 0 && stream.stats.bytesRead < (COUNT * RECORD_LENGTH) / 2);
});

test("an abort rejects with its reason, and the target stays as it was", async () => {
  const query = "SELECT * FROM LEDGER ORDER BY AMOUNT CREATE 'out/rows.csv'";
  const { run, rows, root, space } = await library(query, { ...big, "out/rows.csv": "old" });
  const reason = new Error("enough");
  assert.is(await failureOf(run({ root, signal: AbortSignal.abort(reason) })), reason);
  for (const begin of [run, (options) => all(rows(options))]) {
    const controller = new AbortController();
    setImmediate(() => controller.abort(reason));
    assert.is(await failureOf(begin({ root, signal: controller.signal })), reason);
  }
  assert.is(space.read("out/rows.csv"), "old");
  assert.equal(space.list("out"), ["rows.csv"]);
});

test("an abort ends the wait for a named pipe's reader, and for room in it", async () => {
  const { run, root, space } = await library("SELECT * FROM LEDGER CREATE PIPE", big);
  space.shell("mkfifo PIPE");
  for (const hasReader of [false, true]) {
    const controller = new AbortController();
    const failure = failureOf(run({ root, signal: controller.signal }));
    const reader = hasReader && (await fs.promises.open(space.path("PIPE")));
    if (reader) await reader.read(Buffer.alloc(1));
    controller.abort();
    assert.is(await failure, controller.signal.reason);
    if (reader) await reader.close();
  }
});

test("many runs, of many jobs, share a signal and the process without a warning", async () => {
  const { space } = await library("SELECT ID FROM LEDGER CREATE 'n.csv'", {
    ...ledgerFiles(),
    "use.mjs": `const { signal } = new AbortController();
      const copies = Array.from({ length: 12 }, (_, n) => import("./job.mjs?" + n));
      await Promise.all((await Promise.all(copies)).map(({ run }) => run({ signal })));
      console.log(process.listenerCount("SIGTERM"));`,
  });
  const { stdout, stderr } = space.node(["use.mjs"]);
  assert.equal([stdout, stderr, space.read("n.csv")], ["0\n", "", "ID\n1\n2\n3\n"]);
});

test("a second run does not take up standard input where the first left it", async () => {
  const { space } = await library("SELECT ID FROM LEDGER", {
    ...big,
    "use.mjs": `import { rows } from "./job.mjs";
      const options = { dd: { LEDGER: "-" } };
      for await (const row of rows(options)) break;
      await rows(options).next().catch((error) => console.log(error.message));`,
  });
  assert.match(space.shell("node use.mjs < LEDGER").stdout, "this job has already read");
});

test("wrong options reject", async () => {
  const { run, rows } = await library("SELECT ID FROM LEDGER", ledgerFiles());
  for (const [options, message] of [
    [{ thread: 2 }, /^unknown option thread: the options are root, /],
    [{ threads: 1.5 }, /^the option threads takes a whole number/],
    [{ today: new Date() }, /^the option today must be a string$/],
    [{ dd: { A: 1 } }, /^the option dd must be an object of paths/],
    [{ dd: { LEDGER: [] } }, /lists of one or more paths$/],
    [null, /^the options must be an object$/],
  ]) {
    assert.match((await failureOf(run(options))).message, message);
    assert.match((await failureOf(all(rows(options)))).message, message);
  }
});

test("it neither prints nor exits, uses threads, and is a command when started", async () => {
  const damaged = join(big.LEDGER, binary(0, 4), ebcdic("BAD", 8), hex("FFFFFFFF"));
  const { space } = await library("SELECT COUNT(*), SUM(AMOUNT) FROM LEDGER CREATE 'n.csv'", {
    ...big,
    LEDGER: damaged,
    "use.mjs": `import { run } from "./job.mjs";
      const error = await run().catch((error) => error);
      const { stats, warnings } = await run({ onInvalid: "skip", threads: 2 });
      console.log(error.name, stats.recordsRead, stats.threads, warnings.length);`,
  });
  const { stdout, stderr, status } = space.node(["use.mjs"]);
  assert.equal([stdout, stderr, status], [`JobError ${COUNT + 1} 2 1\n`, "", 0]);
  assert.is(space.read("n.csv"), `COUNT(*),SUM(AMOUNT)\n${COUNT},1248750000.00\n`);
  assert.match(space.shell("ln -s job.mjs link.mjs; node link.mjs").stderr, /^error: .*AMOUNT/s);
});

test.run();
