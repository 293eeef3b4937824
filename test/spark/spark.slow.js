import fs from "node:fs";
import path from "node:path";
import { gunzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { mixedKinds, orderFiles, recordsOf, treesOf } from "../formats/orders.js";
import { PROJECT, Workspace } from "../support/index.js";
import { Cluster, CLUSTER_FLAGS, SPARK_ENV, SPARK_SUBMIT } from "./cluster.js";
import { AMOUNT_OFFSET, RECORD_LENGTH, salesFiles } from "./data.js";

const LATE_TRY = path.join(PROJECT, "test/spark/late-try.js");

let cluster;
test.before(() => void (cluster = new Cluster()));
test.after(() => cluster.stop());

/** A workspace with the query compiled for both targets. */
async function compiled(query, options = {}, files = salesFiles()) {
  const workspace = new Workspace(files);
  workspace.write("job.py", (await workspace.compile(query, { ...options, target: "spark" })).code);
  await workspace.compile(query, options);
  return workspace;
}

/** Runs both jobs, checks that they leave the same file, and gives Spark's figures. */
async function sameAsNode(workspace, target, options) {
  assert.is(workspace.run().status, 0);
  const [expected, files] = [workspace.bytes(target), workspace.list()];
  workspace.write(target, "old");
  const { status, stderr } = await cluster.run(workspace, ["--stats"], options);
  assert.is(status, 0, stderr);
  assert.ok(workspace.bytes(target).equals(expected), "the bytes differ from job.js's");
  assert.equal(workspace.list(), files);
  return JSON.parse(stderr.trim().split("\n").at(-1));
}

const PAIRS = "SELECT ID, AMOUNT, NUMBER, TOWN FROM SALES";
const SHUFFLED = { broadcastBytes: 0 };

const QUERIES = [
  ["a filter", "SELECT ID, NAME, AMOUNT FROM SALES WHERE AMOUNT > 20"],
  ["a list with gzip and an empty file", "SELECT * FROM (ZIPPED EMPTY SALES) USING SALES"],
  ["spanned records", "SELECT ID, NAME FROM SPANNED WHERE SHOP < 30"],
  [
    "a stream and fixed records, between headers and trailers",
    "SELECT RECORD_NUMBER(), ID, AMOUNT FROM STREAM UNION ALL SELECT RECORD_NUMBER(), ID, AMOUNT FROM FRAMED",
  ],
  [
    "ancestors across shards, and a shuffled join of elements",
    `SELECT HEAD.ID, ID, 0, 0 FROM SPANNED USING SPANS TYPE ROW UNION ALL
     SELECT HEAD.ID, ID, OCCURRENCE(P), BYTE
       FROM SALES USING TREE TYPE ROW CROSS JOIN UNNEST(PART) P JOIN SHOPS ON NUMBER = HEAD.SHOP`,
    SHUFFLED,
  ],
  ["a key range", "SELECT ID FROM SALES FROMKEY ID = 2000 TOKEY ID = 4000"],
  ["LIMIT across shards", "SELECT ID FROM SALES WHERE SHOP = 7 LIMIT 40"],
  ["aggregates alone", "SELECT COUNT(*), SUM(AMOUNT), MIN(NAME) FROM SALES"],
  ["groups", "SELECT NAME, COUNT(*), AVG(AMOUNT) FROM SALES GROUP BY NAME HAVING COUNT(*) > 3"],
  ["a sort", "SELECT ID, NAME, SHOP FROM SALES ORDER BY SHOP D, NAME"],
  ["DISTINCT", "SELECT ID, NAME, AMOUNT, SHOP FROM SALES ORDER DISTINCT BY NAME, SHOP"],
  ["the top rows", "SELECT ID, AMOUNT FROM SALES ORDER BY AMOUNT D LIMIT 25"],
  ["a broadcast inner join", `${PAIRS} JOIN SHOPS ON SHOP = NUMBER`],
  ["a broadcast full join", `${PAIRS} FULL JOIN SHOPS ON SHOP = NUMBER`],
  ["a shuffled left join", `${PAIRS} LEFT JOIN SHOPS ON SHOP = NUMBER`, SHUFFLED],
  ["a shuffled right join", `${PAIRS} RIGHT JOIN SHOPS ON SHOP = NUMBER`, SHUFFLED],
  [
    "a small first side, then groups",
    "SELECT TOWN, SUM(AMOUNT) FROM SHOPS JOIN SALES ON NUMBER = SHOP GROUP BY TOWN",
    { broadcastBytes: 10_000 },
  ],
  ["a NOSORT merge", "SELECT L.ID FROM NOSORT SALES AS L JOIN NOSORT SPANNED AS R ON ID = ID"],
  [
    "a chain of broadcast joins after a union, with an offset",
    `SELECT U.ID, A.TOWN, B.NUMBER
       FROM (SELECT ID, SHOP FROM SALES UNION ALL SELECT RECORD_NUMBER(), SHOP FROM SPANNED) U
       JOIN SHOPS A ON A.NUMBER = U.SHOP FULL JOIN SHOPS B ON B.NUMBER = A.NUMBER + 3 OFFSET 2000`,
  ],
  [
    "a shuffled join of a limit and groups, from a table that is read twice",
    `WITH T AS (SELECT ID, SHOP FROM SALES LIMIT 4400)
     SELECT ID, N FROM (SELECT * FROM T LIMIT 2500 OFFSET 1000) A
       JOIN (SELECT SHOP, COUNT(*) AS N FROM T GROUP BY SHOP) B ON A.SHOP = B.SHOP`,
    SHUFFLED,
  ],
  [
    "a small first side with many matches in a subquery, and a subquery without a key",
    `SELECT NUMBER, (SELECT MAX(TOWN) FROM SHOPS) FROM SHOPS
       WHERE EXISTS (SELECT * FROM SALES WHERE SHOP = NUMBER AND AMOUNT > NUMBER)`,
    { broadcastBytes: 10_000 },
  ],
];

for (const [name, query, options] of QUERIES) {
  test(`${name} gives the bytes of job.js`, async () => {
    const workspace = await compiled(`${query} CREATE 'out.csv'`);
    const { rowsWritten } = await sameAsNode(workspace, "out.csv", options);
    assert.is(rowsWritten, workspace.read("out.csv").split("\n").length - 2);
    assert.ok(rowsWritten > 0);
  });
}

test("executors have the parameters' values, and read the files of a pattern", async () => {
  const workspace = await compiled(`DECLARE LEAST BIGINT; DECLARE TAG VARCHAR DEFAULT 'é';
    SELECT :TAG, FILE_NAME(), RECORD_NUMBER(), ID FROM 'daily/*' USING SALES
      WHERE ID > :LEAST CREATE 'out.csv'`);
  const sales = workspace.bytes("SALES");
  for (const day of ["1", "2"]) workspace.write(`daily/${day}`, sales);
  const args = ["--set", "LEAST=100"];
  assert.is(workspace.run(args).status, 0);
  const expected = workspace.read("out.csv");
  workspace.write("out.csv", "old");
  assert.is((await cluster.run(workspace)).status, 2);
  assert.is((await cluster.run(workspace, args)).status, 0);
  assert.ok(workspace.read("out.csv") === expected);
});

test("a report with totals, from a self-defining file that an earlier statement made", async () => {
  const workspace = await compiled(`
    SELECT ID, SHOP, AMOUNT FROM SALES CREATE STEP;
    SELECT SHOP, AMOUNT FROM STEP WHERE ID > 9 CREATE REPORT FORMAT OPTIONS TOTALS DUPLICATE(SHOP)`);
  await sameAsNode(workspace, "REPORT");
});

test("nested rows keep their children, through a sort", async () => {
  const query = "SELECT * FROM (T T) USING T TYPE HEAD ORDER BY CUSTOMER CREATE 'out.parquet'";
  const records = recordsOf(mixedKinds(20_000));
  const workspace = await compiled(query, { nested: true }, orderFiles(records));
  const { rowsWritten } = await sameAsNode(workspace, "out.parquet");
  assert.is(rowsWritten, 2 * treesOf(records).heads.length);
});

test("groups are combined before the shuffle, and a scan is cut into tasks", async () => {
  const workspace = await compiled("SELECT SHOP, COUNT(*) FROM SALES CREATE 'out.parquet'");
  const { bytesShuffled, recordsRead, tasks } = await sameAsNode(workspace, "out.parquet");
  assert.is(recordsRead, 4500);
  assert.ok(tasks > 3 && bytesShuffled < 10_000, `${tasks} tasks shuffled ${bytesShuffled} bytes`);
});

for (const [extension, format] of [
  ["csv", "csv"],
  ["jsonl", "json"],
  ["parquet", "parquet"],
]) {
  test(`--parts leaves ${extension} files that Spark reads`, async () => {
    const target = `out.${extension}`;
    const workspace = await compiled(`SELECT ID, NAME FROM SALES CREATE '${target}'`);
    workspace.write(`${target}/_SUCCESS`, "");
    workspace.write(`${target}/part-99999.${extension}`, "old");
    assert.is((await cluster.run(workspace, ["--parts"])).status, 0);
    const parts = [0, 1, 2].map((part) => `part-0000${part}.${extension}`);
    assert.equal(workspace.list(target), ["_SUCCESS", ...parts]);
    const rows = await cluster.read(workspace, target, format, ["ID", "NAME"]);
    const expected = Array.from({ length: 4500 }, (_, i) => [
      `${i + 1}`,
      `ITEM.${((i + 1) * 7919) % 1201}`,
    ]);
    assert.equal(
      rows.sort((a, b) => a[0] - b[0]),
      expected,
    );
  });
}

for (const files of [["notes.txt"], ["_SUCCESS", "part-00000-1f2e-c000.csv"], ["part-00000.csv"]]) {
  test(`--parts does not replace a folder of ${files.join(" and ")}`, async () => {
    const workspace = await compiled("SELECT ID FROM SALES CREATE 'out.csv'");
    for (const file of files) workspace.write(`out.csv/${file}`, "");
    const { status, stderr } = await cluster.run(workspace, ["--parts"]);
    assert.is(status, 1);
    assert.match(stderr, "other files");
    assert.equal(workspace.list("out.csv"), files);
  });
}

test("a .gz target has the bytes of job.js, and its parts are compressed too", async () => {
  const workspace = await compiled("SELECT ID FROM SALES CREATE 'out.csv.gz'");
  await sameAsNode(workspace, "out.csv.gz");
  assert.is((await cluster.run(workspace, ["--parts"])).status, 0);
  assert.match(String(gunzipSync(workspace.bytes("out.csv.gz/part-00000.csv.gz"))), /^ID\n1\n2\n/);
});

test("skip in an outer join gives the rows and the count of job.js", async () => {
  const files = salesFiles();
  for (let record = 0; record < 4500; record += 60)
    files.SALES[record * RECORD_LENGTH + AMOUNT_OFFSET] = 0xff;
  const workspace = await compiled(
    `${PAIRS} FULL JOIN SHOPS ON SHOP = NUMBER CREATE 'out.csv'`,
    {},
    files,
  );
  const args = ["--on-invalid", "skip"];
  const [messages, rows] = [workspace.run(args).stderr, workspace.read("out.csv")];
  assert.match(messages, "75 invalid records skipped");
  workspace.write("out.csv", "old");
  assert.match((await cluster.run(workspace, args)).stderr, "75 invalid records skipped");
  assert.ok(workspace.read("out.csv") === rows);
});

for (const [name, query, args, status] of [
  [
    "a fault in a branch that LIMIT never reaches is no fault",
    "SELECT ID FROM SALES UNION ALL SELECT MAX(AMOUNT) FROM SALES LIMIT 2000",
    [],
    0,
  ],
  [
    "the rows before a bad key are joined, and their fault is the one that is told",
    "SELECT 1 / (ID - 1800) FROM SALES LEFT JOIN SHOPS ON AMOUNT = NUMBER",
    [],
    1,
  ],
  [
    "a subquery of several rows stops only the job that reaches it",
    "SELECT ID, (SELECT TOWN FROM SHOPS WHERE NUMBER = SHOP) FROM SALES LIMIT 3",
    [],
    0,
  ],
  [
    "invalid values in a shared table count once",
    "WITH T AS (SELECT AMOUNT FROM SALES OFFSET 1) SELECT * FROM T UNION ALL SELECT * FROM T",
    ["--on-invalid", "null"],
    0,
  ],
]) {
  test(name, async () => {
    const files = salesFiles();
    files.SALES[1999 * RECORD_LENGTH + AMOUNT_OFFSET] = 0xff;
    const workspace = await compiled(`${query} CREATE 'out.csv'`, {}, files);
    const outcomeOf = (result) => {
      const messages = result.stderr.replaceAll(` (${workspace.path("SALES")})`, "");
      const rows = workspace.read("out.csv");
      workspace.write("out.csv", "old");
      return [result.status, messages, rows];
    };
    workspace.write("out.csv", "old");
    const expected = outcomeOf(workspace.run(args));
    assert.is(expected[0], status);
    assert.equal(outcomeOf(await cluster.run(workspace, args, SHUFFLED)), expected);
  });
}

/** A script for the executors to run as Node. It logs each start, and may do more on one. */
function wrappedNode(workspace, extra = "") {
  const script = workspace.path("tools/node");
  const log = workspace.path("tools/starts");
  workspace.write("tools/node", `#!/bin/bash\necho >> ${log}\n${extra}\nexec node "$@"\n`);
  fs.chmodSync(script, 0o755);
  return { executorNode: script, starts: () => fs.statSync(log).size };
}

test("bad data gives the usual message for the first bad record, and is not retried", async () => {
  const files = salesFiles();
  for (const record of [2000, 4400])
    files.SALES[(record - 1) * RECORD_LENGTH + AMOUNT_OFFSET] = 0xff;
  const workspace = await compiled("SELECT AMOUNT FROM SALES CREATE 'out.csv'", {}, files);
  const { executorNode, starts } = wrappedNode(workspace);
  workspace.write("out.csv", "old");
  const before = workspace.list();
  const { status, stderr } = await cluster.run(workspace, [], { executorNode });
  assert.is(status, 1);
  assert.is(stderr.replace(` (${workspace.path("SALES")})`, ""), workspace.run().stderr);
  assert.match(stderr, "record 2000");
  assert.ok(starts() <= 3, "a task was tried again");
  assert.is(workspace.read("out.csv"), "old");
  assert.equal(workspace.list(), before);

  const skipping = await cluster.run(workspace, ["--on-invalid", "skip"]);
  assert.match(skipping.stderr, /2 invalid records skipped.*record 2000.*record 4400/s);
});

test("a missing Node on an executor is said in those words", async () => {
  const workspace = await compiled("SELECT ID FROM SPANNED ORDER BY ID CREATE 'out.csv'");
  const { status, stderr } = await cluster.run(workspace, [], { executorNode: "/no/such/node" });
  assert.is(status, 1);
  assert.match(stderr, /^error: Node is missing on an executor/);
});

test("an executor that is killed in the last stage changes nothing", async () => {
  const workspace = await compiled("SELECT ID, NAME FROM SALES ORDER BY NAME CREATE 'out.csv'");
  const killed = workspace.path("tools/killed");
  // Six tasks sample and scatter. The seventh writes its rows, and then its executor dies.
  const killOnce = `if (($(wc -l < ${workspace.path("tools/starts")}) >= 7)) && mkdir ${killed}; then
    node "$@" > /dev/null
    pid=$$
    until grep -qa CoarseGrainedExecutorBackend /proc/$pid/cmdline; do
      pid=$(awk '/^PPid:/ { print $2 }' /proc/$pid/status); ((pid > 1)) || exit 1
    done
    kill -KILL $pid && touch ${killed}/done; exit 1
  fi`;
  const { executorNode } = wrappedNode(workspace, killOnce);
  const { recordsRead, rowsWritten } = await sameAsNode(workspace, "out.csv", { executorNode });
  assert.ok(fs.existsSync(`${killed}/done`), "no executor was killed");
  assert.equal([recordsRead, rowsWritten], [4500, 4500]);
});

// When its executor or its shuffle fails, a task's Python sees a clean end of input, and runs on.
for (const [args, file] of [
  [[], "out.csv"],
  [["--parts"], "out.csv/part-00000.csv"],
]) {
  test(`a failed try that ends after its retry changes nothing in ${file}`, async () => {
    const query = "SELECT ID FROM SALES ORDER BY ID LIMIT 3 CREATE 'out.csv'";
    const workspace = await compiled(query);
    const { executorNode } = wrappedNode(workspace, `exec node ${LATE_TRY} "$(dirname $0)" "$@"`);
    const { status, stderr } = await cluster.run(workspace, args, { executorNode });
    assert.is(status, 0, stderr);
    assert.ok(fs.existsSync(workspace.path("tools/ended-late")), "no try ended late");
    assert.is(workspace.read(file), "ID\n1\n2\n3\n");
  });
}

test("spark-submit gives the rows on standard output, and messages on standard error", async () => {
  const workspace = await compiled(`SELECT ID, NAME AS "'''\\""""""é" FROM SALES WHERE SHOP = 7`);
  const submit = (...args) =>
    workspace.spawn(SPARK_SUBMIT, [...CLUSTER_FLAGS, "job.py", ...args], { env: SPARK_ENV });
  const { status, stdout, stderr } = submit("--stats");
  assert.is(status, 0, stderr);
  assert.is(stdout, workspace.run().stdout);
  assert.match(stderr, '"recordsRead":4500');

  const misused = submit("--no-such-flag");
  assert.equal([misused.status, misused.stdout], [2, ""]);
  assert.match(misused.stderr, "unknown option --no-such-flag");
});

test.run();
