import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { binary, ebcdic, hex, join, runQuery, withRdw, Workspace } from "../support/index.js";
import { ask, readParquet } from "./duckdb.js";
import { bytesOf, linesOf, mixedKinds, orderFiles, recordsOf, treesOf } from "./orders.js";

const JSONL = { nested: true, format: "jsonl" };
const RECORDS = recordsOf(`RIP${mixedKinds(6000)}`);
const { heads, items } = treesOf(RECORDS);

async function compiled(query, files, options = JSONL) {
  const workspace = new Workspace(files);
  await workspace.compile(query, options);
  return workspace;
}

/** The job of `TYPE HEAD`, which reads the records that each test gives it. */
let headJob;
async function runHeads(records, args = []) {
  headJob ??= await compiled("SELECT * FROM T TYPE HEAD WHERE SEQ <> 2", orderFiles(RECORDS));
  return headJob.run(["--dd", "T=-", ...args], { input: records });
}

/** A Parquet file's rows as DuckDB writes them in JSON. */
async function linesOfParquet(path) {
  const rows = await ask("SELECT to_json(t)::VARCHAR FROM read_parquet($1) t", path);
  return rows.map(([row]) => `${row}\n`).join("");
}

/** Writes a query's rows in both formats, and checks them against the same lines. */
async function assertBothFormats(query, files, lines) {
  const { stdout, stderr, workspace } = await runQuery(query, { files, ...JSONL });
  assert.is(stderr, "");
  assert.fixture(stdout, lines);
  await workspace.compile(`${query} CREATE 'out.parquet'`, { nested: true });
  assert.is(workspace.run().stderr, "");
  assert.fixture(await linesOfParquet(workspace.path("out.parquet")), lines);
  return workspace;
}

test("children follow their parents, at any thread count, from pipes and from each file alone", async () => {
  const lines = linesOf(heads);
  const workspace = await assertBothFormats(
    "SELECT * FROM T TYPE HEAD",
    orderFiles(RECORDS),
    lines,
  );
  const parquet = workspace.bytes("out.parquet");
  workspace.run(["--threads", "3"]);
  assert.ok(workspace.bytes("out.parquet").equals(parquet));
  const { types } = await readParquet(workspace.path("out.parquet"));
  assert.is(types.at(-1), 'STRUCT("KIND" VARCHAR, "SEQ" INTEGER, "AMOUNT" INTEGER)[]');

  assert.ok((await runHeads(gzipSync(bytesOf(RECORDS)))).stdout === lines);
  const twice = headJob.run(["--dd", "T=T", "--dd", "T=T", "--threads", "3", "--stats"]);
  assert.ok(twice.stdout === lines + lines);
  assert.is(JSON.parse(twice.stderr).recordsRead, 2 * RECORDS.length);
});

test("WHERE, ORDER BY and LIMIT take whole families, and may name ancestors", async () => {
  const query = `SELECT * FROM T TYPE ITEM WHERE CUSTOMER LIKE 'C1%' AND RECORD_NUMBER() = SEQ
    ORDER BY LOTS D, SEQ LIMIT 150 OFFSET 2`;
  const wanted = heads
    .filter(({ WHO }) => WHO.CUSTOMER.startsWith("C1"))
    .flatMap(({ ITEM }) => ITEM);
  const sorted = wanted.toSorted((a, b) => b.LOTS - a.LOTS).slice(2, 152);
  const options = { files: orderFiles(RECORDS), ...JSONL, args: ["--threads", "2"] };
  assert.fixture((await runQuery(query, options)).stdout, linesOf(sorted));
  const orphansToo = "SELECT * FROM T TYPE ITEM WHERE SEQ IN (SELECT SEQ FROM T WHERE SEQ < 99)";
  const early = items.filter(({ SEQ }) => SEQ < 99);
  assert.fixture((await runQuery(orphansToo, options)).stdout, linesOf(early));
});

test("a parent's short text is still there to sort by once its children are written", async () => {
  const query = "SELECT * FROM T TYPE HEAD ORDER BY CUSTOMER";
  const { stdout } = await runQuery(query, { files: orderFiles(RECORDS), ...JSONL });
  const key = ({ WHO }) => WHO.CUSTOMER;
  assert.ok(stdout === linesOf(heads.toSorted((a, b) => (key(a) > key(b)) - (key(a) < key(b)))));
});

test("an invalid child is its own record's fault, and matters only in a row that is written", async () => {
  const records = recordsOf("XH!HNX!IPIR");
  const bytes = bytesOf(records);
  bytes[bytesOf(records.slice(0, 9)).length + 9] = 0x7b;
  assert.match((await runHeads(bytes)).stderr, /record 7: AMOUNT at offset 5 is X'6F6F'/);

  const nulls = await runHeads(bytes, ["--on-invalid", "null"]);
  const [head] = treesOf(records.slice(3)).heads;
  Object.assign(head.ITEM[1], { LOTS: null, LOT: null });
  assert.is(nulls.stdout, linesOf([head]));
  assert.match(nulls.stderr, /^.*2 invalid values read as NULL.*\n.*record 7.*\n.*record 10: LOTS/);

  const skips = await runHeads(bytes, ["--on-invalid", "skip"]);
  const kept = records.filter(({ SEQ }) => [4, 8, 9].includes(SEQ));
  assert.is(skips.stdout, linesOf(treesOf(kept).heads));
  assert.match(skips.stderr, /2 invalid records skipped/);
});

test("a family that a framing error cuts short is not written", async () => {
  const records = recordsOf("HIIHII");
  const { stdout, stderr, status } = await runHeads(bytesOf(records).subarray(0, -1));
  assert.equal([status, stdout], [1, linesOf(treesOf(records).heads.slice(0, 1))]);
  assert.match(stderr, /record 6/);
});

test("a row past the limit stops the job, unless WHERE drops it", async () => {
  const [noise, head, other] = recordsOf("NHH").map((one) => bytesOf([one]));
  const payment = withRdw(ebcdic("P"), hex("0000001C 001C"), Buffer.alloc(30_000));
  const payments = Buffer.alloc(2300 * payment.length, payment);
  const { stderr, stdout } = await runHeads(join(noise, head, payments, other, payments), [
    "--on-invalid",
    "null",
  ]);
  assert.is(stdout, "");
  assert.match(stderr, /record 2303: .* limit of 64 MB for one row\n.*TYPE.*UNNEST\n$/);
});

test("without TYPE, the groups of other types are null", async () => {
  const records = recordsOf("HIPX");
  const names = { H: "HEAD", I: "ITEM", P: "PAYMENT" };
  const nulls = { HEAD: null, ITEM: null, REMARK: null, PAYMENT: null, NOISE: null };
  const rows = records.map(({ KIND, SEQ, ...own }) => ({
    ...{ KIND, SEQ, ...nulls },
    ...(names[KIND] && { [names[KIND]]: own }),
  }));
  await assertBothFormats("SELECT * FROM T", orderFiles(records), linesOf(rows));
});

test("sections are objects or arrays, and null where their condition is not true", async () => {
  const files = {
    "T.map": `RECORD RECFM=VB CODEPAGE=cp037
      FLAG 0 1 BINARY
      N * 1 BINARY
      SECTION EXTRA AT 2 WHEN FLAG = 1
        NOTE 0 1 CHAR
      END
      SECTION PART AT 3 LENGTH 3 COUNT N WHEN FLAG < 2
        M 0 1 BINARY
        SECTION PIECE AT 1 COUNT M
          CODE 0 1 CHAR
          CODE NULL WHEN CODE = '-'
        END
      END
      LAST 1 1 HEX`,
    T: join(withRdw(hex("01 02 C1 02 8160 00 0000")), withRdw(hex("00 00")), withRdw(hex("02 09"))),
  };
  const PART = [
    { M: 2, PIECE: [{ CODE: "a" }, { CODE: null }] },
    { M: 0, PIECE: [] },
  ];
  const rows = [
    { FLAG: 1, N: 2, EXTRA: { NOTE: "A" }, PART, LAST: "02" },
    { FLAG: 0, N: 0, EXTRA: null, PART: [], LAST: "00" },
    { FLAG: 2, N: 9, EXTRA: null, PART: null, LAST: "09" },
  ];
  await assertBothFormats("SELECT * FROM T", files, linesOf(rows));
});

test("unnamed tables, repeated names and a missing 01 level", async () => {
  const files = {
    "T.cpy": `
           05 G.
              10 A PIC X.
              10 A PIC X.
              10 B REDEFINES A PIC 9.
           05 FILLER OCCURS 2.
              10 C PIC X.
              10 D PIC X.
           05 FILLER OCCURS 2.
              10 E PIC 9 OCCURS 2.
           05 BLANK-GROUP.
              10 FILLER PIC X.`,
    T: ebcdic("abcdef1234 "),
  };
  const line =
    '{"G":{"A":"a","A_2":"b"},"FILLER":[{"C":"c","D":"d"},{"C":"e","D":"f"}],"E":[[1,2],[3,4]]}\n';
  await assertBothFormats("SELECT * FROM T", files, line);
});

test("01 levels add no level, and qualify the names that they share", async () => {
  const files = {
    "two.cpy": `
       01 A-REC.
          05 KIND PIC X.
          05 N PIC 9.
          05 N PIC 9.
       01 B-REC.
          05 KIND PIC X.
          05 G.
             10 Q PIC 9 OCCURS 2.`,
    "T.map": `RECORD RECFM=FB CODEPAGE=cp037\nINCLUDE 'two.cpy'
      TYPE A-REC WHEN A-REC.KIND = 'A'\nTYPE B-REC WHEN B-REC.KIND = 'B'\nG NULL WHEN Q(1) = 0`,
    T: ebcdic("A12B34B05"),
  };
  const none = { "A-REC.KIND": null, N: null, N_2: null, "B-REC.KIND": null, G: null };
  const rows = [
    { ...none, "A-REC.KIND": "A", N: 1, N_2: 2 },
    { ...none, "B-REC.KIND": "B", G: { Q: [3, 4] } },
    { ...none, "B-REC.KIND": "B" },
  ];
  assert.fixture((await runQuery("SELECT * FROM T", { files, ...JSONL })).stdout, linesOf(rows));
});

test("a table too long for flat columns is a loop, and fills several row groups", async () => {
  const copybook = (count) => `
       01 R.
          05 ID PIC S9(9) COMP.
          05 V PIC S9(9) COMP OCCURS ${count}.`;
  const [rows, count] = [50, 50_000];
  const T = Buffer.alloc(4 * rows * (count + 1));
  for (let at = 0; at < T.length; at += 4) T.writeInt32BE(at % 4000 ? 7 : at + 999_999, at);
  const query = "SELECT * FROM T CREATE 'out.parquet'";
  const options = { nested: true, recfm: "FB", codepage: "cp037" };
  const workspace = new Workspace({ "T.cpy": copybook(2), T: binary(0, 12) });
  const short = await workspace.compile(query, options);
  workspace.write("T.cpy", copybook(count));
  workspace.write("T", T);
  const long = await workspace.compile(query, options);
  assert.ok(long.code.length - short.code.length < 100);
  assert.is(workspace.run(["--threads", "2"]).stderr, "");

  let sum = 0;
  for (let at = 0; at < T.length; at += 4) sum += T.readInt32BE(at);
  const path = workspace.path("out.parquet");
  const totals = "SELECT COUNT(*), MIN(len(V)), SUM(ID + list_sum(V)) FROM read_parquet($1)";
  assert.equal(await ask(totals, path), [[rows, count, sum].map(String)]);
  const groups = await ask(
    "SELECT row_group_num_rows, num_values, stats_null_count, stats_min_value " +
      "FROM parquet_metadata($1) WHERE path_in_schema = 'V, list, element'",
    path,
  );
  assert.equal(groups.map(String), ["41,2050000,0,7", "9,450000,0,7"]);
});

test("a field after tables within a long table is found by a loop, also in a join", async () => {
  const copybook = (count) => `
       01 R.
          05 N PIC 99.
          05 A OCCURS 0 TO ${count} DEPENDING ON N.
             10 M PIC 9.
             10 B PIC X OCCURS 0 TO 2 DEPENDING ON M.
          05 Z PIC X.`;
  const T = ebcdic(`032ab01cx00y20${"1d".repeat(20)}z`);
  const workspace = new Workspace({ "T.cpy": copybook(20), T });
  const stream = { format: "jsonl", recfm: "STREAM", codepage: "cp037" };
  const short = await workspace.compile("SELECT * FROM T", { ...stream, nested: true });
  const elements = (...texts) => texts.map((text) => ({ M: text.length, B: [...text] }));
  const rows = [
    { N: 3, A: elements("ab", "", "c"), Z: "x" },
    { N: 0, A: [], Z: "y" },
    { N: 20, A: elements(..."d".repeat(20)), Z: "z" },
  ];
  assert.fixture(workspace.run().stdout, linesOf(rows));
  workspace.write("T.cpy", copybook(99));
  const long = await workspace.compile("SELECT * FROM T", { ...stream, nested: true });
  assert.ok(long.code.length - short.code.length < 100);

  workspace.write("T", join(["032ab01cx", "00y", "022ab7z"].map((one) => withRdw(ebcdic(one)))));
  const pairs = "SELECT L.Z, R.Z AS OTHER FROM T L LEFT JOIN T R ON L.N = R.N + 1";
  await workspace.compile(pairs, { format: "csv", recfm: "VB", codepage: "cp037" });
  const { stdout, stderr } = workspace.run(["--on-invalid", "null"]);
  assert.is(stdout, "L.Z,OTHER\nx,\ny,\n,\n");
  assert.match(stderr, /record 3: M at offset 5 is X'F7', which is no DEPENDING ON count/);
});

test("what cannot be nested is refused", async () => {
  const workspace = new Workspace(orderFiles(recordsOf("HI")));
  const deep = Array.from({ length: 33 }, (_, n) => n);
  workspace.write(
    "DEEP.map",
    [
      "K 0 1 BINARY",
      ...deep.map((n) => `SECTION S${n} AT 0\nF${n} 0 1 CHAR\nEND`),
      ...deep.map((n) => `TYPE S${n} WHEN K = ${n}${n > 0 ? ` PARENT S${n - 1}` : ""}`),
    ].join("\n"),
  );
  for (const [query, options, expected] of [
    ["SELECT * FROM T", { format: "csv" }, /MQ4393/],
    ["SELECT * FROM T CREATE COPY", { format: undefined }, /MQ4393/],
    ["SELECT SEQ FROM T", {}, /MQ4394.*a select list/],
    ["SELECT DISTINCT * FROM T", {}, /MQ4394.*DISTINCT/],
    ["SELECT * FROM T A JOIN T B ON A.SEQ = B.SEQ", {}, /MQ4394.*a join/],
    ["SELECT * FROM T TYPE ITEM, UNNEST(LOT)", {}, /MQ4394.*UNNEST/],
    ["SELECT * FROM (SELECT * FROM T) A", {}, /MQ4394.*a query as the source/],
    ["SELECT * FROM T UNION ALL SELECT * FROM T", {}, /MQ4394.*a set operation/],
    ["SELECT * FROM T ORDER BY COUNT(*)", {}, /MQ4394.*grouping/],
    ["SELECT * FROM T", { library: true }, /MQ4395/],
    ["SELECT * FROM T USING DEEP TYPE S0", { recfm: "VB" }, /MQ4396/],
  ]) {
    const { ok, report } = await workspace.tryCompile(query, { ...JSONL, ...options });
    assert.not.ok(ok, query);
    assert.match(report, expected);
  }
});

test.run();
