// Booleans, times, timestamps and UTF-8 text, in each form of output.

import fs from "node:fs";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { RowBuffer } from "../../runtime/core/row-buffer.ts";
import { quotedSpelling, shown } from "../../runtime/format/alphabet.ts";
import { csvSpelling } from "../../runtime/format/csv.ts";
import { jsonSpelling } from "../../runtime/format/json.ts";
import { putText } from "../../runtime/format/text.ts";
import { putTimestamp } from "../../runtime/format/times.ts";
import { UnicodeAlphabet } from "../../runtime/format/unicode.ts";
import { exact } from "../../runtime/values/numbers/exact.ts";
import { timestampText } from "../../runtime/values/times.ts";
import { runQuery, Workspace } from "../support/index.js";
import { ask, readParquet } from "./duckdb.js";

// Written by version 2 of the self-defining form. Never make it anew: every release must read it.
const S = fs.readFileSync(new URL("../sources/samples/version-2.mqfl", import.meta.url));
const run = (query, options) => runQuery(query, { files: { S }, ...options });
const lines = (...texts) => texts.map((text) => `${text}\n`).join("");

const CSV = lines(
  "NOTE,LIVE,AT,TICK,STAMP,CLOCK,N",
  "AbЖ→😀 ünïcöd,true,18:01:33.54,08:00:00,2024-01-31 18:01:33,2024-02-29 23:59:59.999999,1",
  `"'=""é"",\u202e\u0085",false,00:00:00.00,23:59:59.25,0001-01-01 00:00:00,9999-12-31 23:59:59.000001,2`,
  ",false,23:59:59.99,00:00:00.000001,1969-12-31 23:59:59,1900-01-01 00:00:00.500000,3",
  ",,,,,,4",
);

for (const runtime of ["inline", "tiny"]) {
  test(`reads version 2 of the self-defining form, and writes CSV: ${runtime}`, async () => {
    assert.is((await run("SELECT * FROM S", { format: "csv", runtime, verify: true })).stdout, CSV);
  });
}

test("writes version 2 only for columns that need it", async () => {
  assert.ok((await run("SELECT * FROM S", { format: "dictionary" })).output.equals(S));
  for (const [items, version] of Object.entries({ N: 1, NOTE: 2, LIVE: 2, "MAX(AT)": 2 })) {
    const { output } = await run(`SELECT ${items} FROM S`, { format: "dictionary" });
    assert.is(output.readUInt32BE(8), version, items);
  }
});

test("stores computed values, and gives them back with their types", async () => {
  const items = "MAX(NOTE) AS A, MAX(LIVE) AS B, MIN(TICK) AS C, MIN(STAMP) AS D, MAX(CLOCK) AS E";
  const { stdout } = await run(`SELECT ${items} FROM S CREATE T; SELECT * FROM T`, {
    format: "csv",
  });
  const row = "AbЖ→😀 ünïcöd,true,00:00:00.000001,0001-01-01 00:00:00,9999-12-31 23:59:59.000001";
  assert.is(stdout, lines("A,B,C,D,E", row));
});

test("JSON Lines has bare booleans, and times as strings", async () => {
  const { stdout } = await run("SELECT NOTE, LIVE, AT, STAMP FROM S WHERE N IN (2, 4)", {
    format: "jsonl",
  });
  const expected = lines(
    String.raw`{"NOTE":"=\"é\",\u202e\u0085","LIVE":false,"AT":"00:00:00.00","STAMP":"0001-01-01 00:00:00"}`,
    '{"NOTE":null,"LIVE":null,"AT":null,"STAMP":null}',
  );
  assert.is(stdout, expected);
});

test("a report pads by characters", async () => {
  const { stdout } = await run("SELECT NOTE, LIVE, TICK, N FROM S FORMAT OPTIONS NODICTIONARY");
  const expected = lines(
    "AbЖ→😀 ünïcöd  true   08:00:00            1",
    '="é",..       false  23:59:59.25         2',
    "              false  00:00:00.000001     3",
    "                                         4",
  );
  assert.is(stdout, expected);
});

test("a template breaks on a boolean, and quotes a timestamp", async () => {
  const query = `SELECT LIVE, STAMP, NOTE FROM S FORMAT OPTIONS COMPRESS FORMAT FOLLOWS
<BREAK LIVE>
{LIVE}: {MIN(STAMP):QUOTED} {MAX(NOTE)}`;
  const expected = lines(
    "true: '2024-01-31 18:01:33' AbЖ→😀 ünïcöd",
    `false: '0001-01-01 00:00:00' ="é",??`,
    ": ''",
  );
  assert.is((await run(query)).stdout, expected);
});

test("Parquet has BOOLEAN, TIME and TIMESTAMP, with their bounds", async () => {
  const { workspace } = await run("SELECT LIVE, AT, STAMP, CLOCK, NOTE FROM S CREATE 'o.parquet'");
  const file = workspace.path("o.parquet");
  const { types, rows } = await readParquet(file);
  assert.equal(types, ["BOOLEAN", "TIME", "TIMESTAMP", "TIMESTAMP", "VARCHAR"]);
  assert.equal(rows, [
    ["true", "18:01:33.54", "2024-01-31 18:01:33", "2024-02-29 23:59:59.999999", "AbЖ→😀 ünïcöd"],
    ["false", "00:00:00", "0001-01-01 00:00:00", "9999-12-31 23:59:59.000001", '="é",\u202e\u0085'],
    ["false", "23:59:59.99", "1969-12-31 23:59:59", "1900-01-01 00:00:00.5", ""],
    [null, null, null, null, null],
  ]);
  const bounds = "SELECT stats_min_value, stats_max_value FROM parquet_metadata($1) LIMIT 3";
  assert.equal(await ask(bounds, file), [
    ["false", "true"],
    ["00:00:00", "23:59:59.99"],
    ["0001-01-01 00:00:00", "2024-01-31 18:01:33"],
  ]);
});

test("Parquet packs many booleans into bits", async () => {
  const space = new Workspace({ S });
  await space.compile("SELECT LIVE, N FROM S CREATE 'o.parquet'");
  space.run(Array(101).fill("--dd=S=S"));
  const counts = "SELECT N, LIVE, COUNT(*) FROM read_parquet($1) GROUP BY ALL ORDER BY N";
  assert.equal((await ask(counts, space.path("o.parquet"))).map(String), [
    "1,true,101",
    "2,false,101",
    "3,false,101",
    "4,,101",
  ]);
});

test("a library gives booleans, and times as strings", async () => {
  const space = new Workspace({ S });
  const query = "SELECT NOTE, LIVE, TICK, CLOCK FROM S WHERE N IN (1, 4)";
  const { types } = await space.compile(query, { library: true, verify: true });
  assert.match(types, "LIVE: boolean | null;");
  assert.match(types, "CLOCK: string | null;");
  const rows = [];
  const job = await import(space.path("job.mjs"));
  for await (const row of job.rows({ root: space.folder })) rows.push(row);
  assert.equal(rows, [
    { NOTE: "AbЖ→😀 ünïcöd", LIVE: true, TICK: "08:00:00", CLOCK: "2024-02-29 23:59:59.999999" },
    { NOTE: null, LIVE: null, TICK: null, CLOCK: null },
  ]);
});

test("inspect shows them", () => {
  const { stdout } = new Workspace({ S }).mqflc(["inspect", "S"]);
  for (const value of ["true", "18:01:33.54", "2024-02-29 23:59:59.999999", "AbЖ→😀"]) {
    assert.match(stdout, value);
  }
  assert.not.match(stdout, "\ufffd");
});

test("any bytes that should be UTF-8 are spelt as their decoded text is", () => {
  const piece = fc.oneof(
    fc.string({ unit: "binary", maxLength: 3 }).map((text) => Buffer.from(text)),
    fc.constantFrom(..."\"' \0\u0085\u061c\u2028\u2069éЖ→").map((text) => Buffer.from(text)),
    fc.uint8Array({ maxLength: 3 }),
  );
  for (const spell of [shown, quotedSpelling, csvSpelling, jsonSpelling]) {
    const alphabet = new UnicodeAlphabet(spell);
    const out = new RowBuffer();
    const property = fc.property(fc.array(piece), (pieces) => {
      const text = Buffer.concat(pieces);
      const { buffer } = Uint8Array.from([...text, ...Array(16).fill(0x80)]);
      const end = putText(out, 0, new DataView(buffer), 0, text.length, alphabet);
      const expected = Buffer.from(spell(String(text).replace(/[ \0]+$/, "")));
      return expected.equals(out.bytes.subarray(0, end));
    });
    fc.assert(property, { numRuns: 2000 });
  }
});

test("a timestamp is written as its text is", () => {
  const out = new RowBuffer();
  const microseconds = fc.bigInt(-62_135_596_800_000_000n, 253_402_300_799_999_999n);
  fc.assert(
    fc.property(microseconds, fc.nat(6), fc.boolean(), (micros, scale, trims) => {
      const value = exact(micros / 10n ** BigInt(6 - scale));
      const end = putTimestamp(out, 0, value, scale, trims);
      return String(Buffer.from(out.bytes.subarray(0, end))) === timestampText(value, scale, trims);
    }),
    { numRuns: 2000 },
  );
});

test.run();
