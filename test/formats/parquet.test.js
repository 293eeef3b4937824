import { createHash } from "node:crypto";
import fc from "fast-check";
import { parquetMetadata, snappyUncompress } from "hyparquet";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Footer } from "../../runtime/format/parquet/footer.ts";
import { Snappy } from "../../runtime/format/parquet/snappy.ts";
import { boundsOf } from "../../runtime/format/parquet/statistics.ts";
import { binary, ebcdic, hex, join, packed, runQuery } from "../support/index.js";
import { ask, readParquet } from "./duckdb.js";
import { linesOf, succeed } from "./inventory.js";

const TARGET = "CREATE 'out.parquet'";
const LARGEST = 10n ** 38n - 1n;

async function roundTrip(select, options) {
  const { workspace, stderr } = await succeed(`${select} ${TARGET}`, options);
  const path = workspace.path("out.parquet");
  const bounds = await ask(
    "SELECT stats_min_value, stats_max_value FROM parquet_metadata($1)",
    path,
  );
  return { ...(await readParquet(path)), bounds, stderr };
}

test("columns have real types, and pseudo-dates are null and counted", async () => {
  const { names, types, rows, bounds, stderr } = await roundTrip("SELECT * FROM T", {
    verify: true,
  });
  assert.equal(names, ["VOL", "NAME", "COST", "MADE"]);
  assert.equal(types, ["VARCHAR", "VARCHAR", "DECIMAL(7,2)", "DATE"]);
  assert.equal(rows, [
    ["VOL1", "A.ONE", "10.50", "2009-01-20"],
    ["VOL1", "A.TWO.LONG", "-0.25", null],
    ["VOL2", "Größe", null, "1940-01-01"],
    ["VOL2", "B", "3000.00", null],
  ]);
  assert.equal(bounds.map(String), [
    "VOL1,VOL2",
    "A.ONE,Größe",
    "-0.25,3000.00",
    "1940-01-01,2009-01-20",
  ]);
  assert.match(stderr, /1 pseudo-date .*1 in MADE/);
});

test("an empty result still has its columns", async () => {
  const { types, rows } = await roundTrip("SELECT NAME, COST FROM T WHERE COST = 7");
  assert.equal({ types, rows }, { types: ["VARCHAR", "DECIMAL(7,2)"], rows: [] });
});

test("numbers of every width survive", async () => {
  const files = {
    "T.map": `RECORD RECFM=FB CODEPAGE=cp037
I 0 4 SIGNED\nL * 8 SIGNED\nU * 8 BINARY\nM * 9 PACKED(3)\nW * 20 PACKED(10)\nF * 8 FLOAT\nH * 1 HEX`,
    T: join(
      [binary(-(2 ** 31), 4), binary(-(2n ** 63n), 8), binary(2n ** 64n - 1n, 8)],
      [packed(1n - 10n ** 17n, 9), packed(-LARGEST, 20), hex("C128000000000000 0A")],
      [binary(7, 4), binary(-5_000_000_001, 8), binary(0, 8)],
      [packed(-1, 9), packed(-50_000_000_001, 20), hex("0000000000000000 FF")],
    ),
  };
  const { types, rows, bounds } = await roundTrip("SELECT * FROM T", { files, verify: true });
  const decimals = ["DECIMAL(20,0)", "DECIMAL(17,3)", "DECIMAL(38,10)"];
  assert.equal(types, ["INTEGER", "BIGINT", ...decimals, "DOUBLE", "VARCHAR"]);
  assert.equal(rows.map(String), [
    "-2147483648,-9223372036854775808,18446744073709551615,-99999999999999.999," +
      `-${"9".repeat(28)}.${"9".repeat(10)},-2.5,0A`,
    "7,-5000000001,0,-0.001,-5.0000000001,0.0,FF",
  ]);
  const inOrder = (i) => (i === 2 ? [rows[1][i], rows[0][i]] : [rows[0][i], rows[1][i]]);
  assert.equal(bounds, [...types.keys()].map(inOrder));
});

test("the bounds of a zero cover both of its signs", () => {
  for (const zero of [0, -0]) {
    const values = new DataView(Float64Array.of(zero).buffer);
    const { min_value, max_value } = boundsOf({ type: "DOUBLE" }, values, Int32Array.of(0));
    assert.equal([1 / min_value, 1 / max_value], [-Infinity, Infinity]);
  }
});

test("a sum of more than 38 digits is an error that leaves no file", async () => {
  const files = {
    "T.map": "RECORD RECFM=FB CODEPAGE=cp037\nN 0 20 PACKED",
    T: join(packed(LARGEST, 20), packed(1, 20)),
  };
  const { rows } = await roundTrip("SELECT SUM(N) FROM T WHERE N > 1", { files });
  assert.equal(rows, [[String(LARGEST)]]);
  const { status, stderr, workspace } = await runQuery(`SELECT SUM(N) FROM T ${TARGET}`, { files });
  assert.is(status, 1);
  assert.match(stderr, `SUM(N) is ${LARGEST + 1n}, but a Parquet decimal has at most 38 digits`);
  assert.equal(workspace.list(), ["T", "T.map", "job.js"]);
});

test("many rows go into bounded groups, alike at any thread count", async () => {
  const count = 130_000;
  const T = Buffer.alloc(count * 16);
  const volumes = Array.from({ length: 300 }, (_, i) => ebcdic(i % 7 ? `V${i}` : "", 6));
  const costs = [ebcdic("", 2), packed(-5, 2), packed(999, 2)];
  for (let i = 0; i < count; i++) {
    T.writeUInt32BE(i, 16 * i);
    T.writeUInt32BE(Math.imul(i, i) >>> 0, 16 * i + 4);
    volumes[(i * 31) % 300].copy(T, 16 * i + 8);
    costs[(i >> (i % 5)) % 3].copy(T, 16 * i + 14);
  }
  const map = "ID 0 4 BINARY\nTAG * 4 HEX\nVOL * 6 CHAR\nCOST * 2 PACKED(1)";
  const files = { T, "T.map": `RECORD RECFM=FB CODEPAGE=cp037\n${map}` };
  const args = ["--threads", "1"];
  const { workspace } = await succeed(`SELECT * FROM T ${TARGET}`, { files, args });
  const path = workspace.path("out.parquet");
  const { rows } = await readParquet(path);
  const csv = await linesOf("SELECT * FROM T", { files, format: "csv" });
  assert.ok(rows.join("\n") === csv.slice(1).join("\n"), "the rows differ from those of CSV");
  const groups = await ask(
    `SELECT row_group_num_rows, encodings LIKE '%DICT%' FROM parquet_metadata($1)
      WHERE path_in_schema = 'VOL'`,
    path,
  );
  assert.equal(groups.map(String), ["122880,true", "7120,true"]);
  const first = workspace.bytes("out.parquet");
  assert.is(workspace.run(["--threads", "3"]).status, 0);
  assert.ok(first.equals(workspace.bytes("out.parquet")));
});

/** Seven groups of numbered records, with NULLs that come and go at every distance. */
function numbered() {
  const T = Buffer.alloc(750_000 * 7, 0x40);
  for (let i = 0; i < 750_000; i++) {
    T.writeUInt32BE(i, 7 * i);
    if ((i >> ((i / 50_000) % 5)) % 2) T.writeUInt16BE(0x123c, 7 * i + 4);
  }
  return { T, "T.map": "RECORD RECFM=FB LRECL=7 CODEPAGE=cp037\nID 0 4 BINARY\nN * 2 PACKED" };
}

test("groups that several threads encode come in order, as from one thread", async () => {
  const args = ["--threads", "3", "--memory", "2G"];
  const { workspace } = await succeed(`SELECT * FROM T ${TARGET}`, { files: numbered(), args });
  const misplaced = await ask(
    `SELECT count(*), count(*) FILTER (ID <> file_row_number
              OR (N IS NULL) <> ((ID >> (ID // 50000 % 5)) % 2 = 0))
       FROM read_parquet($1, file_row_number = true)`,
    workspace.path("out.parquet"),
  );
  assert.equal(misplaced.map(String), ["750000,0"]);
  const first = workspace.bytes("out.parquet");
  assert.is(workspace.run(["--threads", "1", "--memory", "1K"]).status, 0);
  assert.ok(first.equals(workspace.bytes("out.parquet")));
});

test("a bad value or a closed pipe stops the threads that encode", async () => {
  const files = numbered();
  files.T[7 * 700_000 + 4] = 0xff;
  const args = ["--threads", "3", "--memory", "2G"];
  const options = { files, args, format: "parquet" };
  const { status, stderr, workspace } = await runQuery("SELECT * FROM T CREATE OUT", options);
  assert.is(status, 1);
  assert.match(stderr, /^error: .*record 700001: N at offset 4/);
  assert.equal(workspace.list(), ["T", "T.map", "job.js"]);
  const job = `node job.js ${args.join(" ")} --dd OUT=-`;
  const piped = workspace.shell(`set -o pipefail; ${job} | head -c 4`);
  assert.equal([piped.status, piped.stdout, piped.stderr], [0, "PAR1", ""]);
});

test("a group of long rows ends at 16 MB", async () => {
  const T = Buffer.alloc(40 << 20, 0xc1);
  const files = { T, "T.map": "RECORD RECFM=FB CODEPAGE=cp037\nLONG 0 1048576 CHAR" };
  const { workspace } = await succeed(`SELECT * FROM T ${TARGET}`, { files });
  const path = workspace.path("out.parquet");
  const groups = await ask("SELECT row_group_num_rows FROM parquet_metadata($1)", path);
  assert.equal(groups.map(String), ["15", "15", "10"]);
  const whole = "SELECT count(*) FROM read_parquet($1) WHERE LONG = repeat('A', 1048576)";
  assert.equal((await ask(whole, path)).map(String), ["40"]);
});

test("a footer lists any number of groups", () => {
  for (const count of [0, 1, 14, 15, 16, 200]) {
    const footer = new Footer([{ name: "N", type: "INT32" }]);
    const sizes = Array.from({ length: count }, (_, i) => BigInt(1 + i ** 4));
    for (const size of sizes) {
      const column = {
        type: "INT32",
        encodings: ["PLAIN"],
        path_in_schema: ["N"],
        codec: "SNAPPY",
      };
      const totals = { total_uncompressed_size: size, total_compressed_size: size };
      footer.addGroup([{ ...column, ...totals, num_values: size, data_page_offset: 4n }]);
    }
    const file = Buffer.concat([Buffer.from("PAR1"), ...footer.bytes(), Buffer.from("PAR1")]);
    const { row_groups, num_rows, created_by } = parquetMetadata(Uint8Array.from(file).buffer);
    assert.equal(
      [row_groups.map((group) => group.num_rows), num_rows, created_by],
      [sizes, sizes.reduce((sum, size) => sum + size, 0n), "mqflc"],
    );
  }
});

test("Snappy's output uncompresses to its input", () => {
  const snappy = new Snappy();
  const noise = (size) => createHash("shake256", { outputLength: size }).digest();
  const piece = fc.oneof(
    fc.uint8Array({ max: 2 }),
    fc.constantFrom(3, 60, 61, 256, 257, 3000, 70_000).map(noise),
    fc.nat(200).map((size) => Buffer.alloc(size, 7)),
  );
  const property = fc.property(fc.array(piece), (pieces) => {
    const input = Buffer.concat(pieces);
    const view = new DataView(Uint8Array.from(Buffer.concat([input], input.length + 3)).buffer);
    const output = Buffer.alloc(input.length);
    snappyUncompress(snappy.compress(view, input.length), output);
    return output.equals(input);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

test("only jobs that write Parquet hold its library", async () => {
  assert.not.match((await succeed("SELECT * FROM T", { format: "csv" })).code, /hyparquet/);
});

test.run();
