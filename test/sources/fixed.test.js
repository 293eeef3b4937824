import fs from "node:fs";
import zlib from "node:zlib";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { seeking } from "../../runtime/index.ts";
import { splitsOf } from "../../runtime/spark/splits.ts";
import { binary, ebcdic, hex, join } from "../support/index.js";
import { numbersFrom, read, readFile, runs, save, sourceOf } from "./reading.js";

function counting(count, lrecl) {
  const bytes = Buffer.alloc(count * lrecl, 0xc1);
  for (let n = 0; n < count; n++) bytes.writeUInt32BE(0xf0000000 + n, n * lrecl);
  return bytes;
}

const keyOf = (record) => record.readUInt32BE(0) - 0xf0000000;

test("gives each record once, at any piece size, from a file or a stream", async () => {
  const cases = fc.record({
    count: fc.nat(60),
    lrecl: fc.integer({ min: 4, max: 40 }),
    size: fc.integer({ min: 1, max: 400 }),
    skip: fc.nat(5),
    gzip: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ count, ...spec }) => {
      const bytes = counting(count, spec.lrecl);
      const { records, numbers, error } = await read(bytes, { ...spec, scratchLength: 50 });
      assert.is(error, undefined);
      assert.ok(join(records).equals(bytes.subarray(spec.skip * spec.lrecl)));
      assert.equal(numbers, numbersFrom(spec.skip + 1, Math.max(0, count - spec.skip)));
    }),
    runs(80),
  );
});

test("reads many short records, and records longer than any buffer", async () => {
  for (const [count, lrecl] of [
    [70_000, 5],
    [3, 1_500_001],
  ]) {
    const bytes = counting(count, lrecl);
    for (const gzip of [false, true]) {
      assert.ok(join((await read(bytes, { lrecl, gzip })).records).equals(bytes));
    }
  }
});

test("refuses a size that is no multiple of the length: before any row, unless it streams", async () => {
  const bytes = counting(10, 9).subarray(0, 85);
  for (const gzip of [false, true]) {
    const { records, error } = await read(bytes, { gzip });
    assert.is(records.length, gzip ? 9 : 0);
    assert.match(error, /record 10, at byte 81: .* 85 bytes .* length 9: 4 remain/);
  }
});

test("reports a file that shrinks, after the records that it still has", async () => {
  for (const recfm of ["FB", "RECORD"]) {
    const source = sourceOf({ recfm, lrecl: 1000 });
    const record = join(binary(996, 4), Buffer.alloc(996, 0xc1));
    const { file, run } = save(source, Buffer.alloc(1_000_000, record));
    const shrinking = {
      ...source,
      batches(piece) {
        fs.truncateSync(file.path, 900_500);
        return source.batches(piece);
      },
    };
    const { records, error } = await readFile(shrinking, file, run, { size: 8192 });
    assert.is(records.length, 900);
    assert.match(error, "got shorter while it was being read");
  }
});

test("tells a damaged gzip file from records that start like one", async () => {
  const lookalike = join(hex("1F8B0800 00000000 0003 FF"), ebcdic("ABCDEFG"));
  assert.equal((await read(lookalike)).records, [lookalike.subarray(0, 9), lookalike.subarray(9)]);
  const zipped = zlib.gzipSync(counting(10, 9));
  assert.match((await read(zipped.subarray(0, -3))).error, /damaged gzip file: unexpected end/);
  zipped[zipped.length - 6] ^= 1;
  assert.match((await read(zipped)).error, /damaged gzip file: incorrect data check/);
});

test("reads every member of a gzip file", async () => {
  const member = zlib.gzipSync(counting(2, 9));
  assert.equal((await read(join(member, member))).records.map(keyOf), [0, 1, 0, 1]);
});

test("keeps the descriptor open until the last piece is released", async () => {
  const source = sourceOf({});
  const { file, run } = save(source, counting(4, 9));
  const leases = [];
  for await (const lease of source.morsels(file, run, { size: 18 })) leases.push(lease);
  leases[0].release();
  leases[0].release();
  assert.is([...source.batches(leases[1].task)][0].firstRecord, 3);
  leases[1].release();
  assert.throws(() => fs.fstatSync(leases[1].task.fd), /EBADF/);
});

test("seeks to the last record below the key, reading one record a step", async () => {
  const bytes = counting(5000, 10);
  for (const key of [0, 1, 2, 2500, 4999, 9999]) {
    const isBelow = ({ bytes }) => keyOf(Buffer.from(bytes.subarray(0, 4))) < key;
    const source = seeking(sourceOf({ lrecl: 10, keyed: true, skip: 1 }), isBelow);
    const { file, run } = save(source, bytes);
    const { records, numbers } = await readFile(source, file, run);
    const first = Math.min(4999, Math.max(1, key - 1));
    assert.equal([keyOf(records[0]), numbers[0], records.length], [first, first + 1, 5000 - first]);
    assert.ok(run.stats.bytesRead <= 10 * (records.length + 13));
  }
});

test("cuts a file into shards by arithmetic, but not a gzip file", async () => {
  const source = sourceOf({ lrecl: 10 });
  const shardsIn = async (bytes) => {
    const { file, run } = save(source, bytes);
    const splits = [];
    for await (const split of splitsOf(source, file, run, 45)) splits.push(split);
    return { splits, file, run };
  };
  const { splits, file, run } = await shardsIn(counting(9, 10));
  assert.equal(splits[2], { position: 80, length: 10, firstRecord: 9 });
  assert.equal((await readFile(source, file, run, { split: splits[1] })).numbers, [5, 6, 7, 8]);
  assert.equal((await shardsIn(zlib.gzipSync(counting(9, 10)))).splits, []);
});

test.run();
