import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { framedFormat } from "../../runtime/index.ts";
import { splitsOf } from "../../runtime/spark/splits.ts";
import { ebcdic, hex, join } from "../support/index.js";
import { mutated } from "./mutations.js";
import {
  block,
  formatted,
  frame,
  numbersFrom,
  read,
  readFile,
  runs,
  save,
  segment,
  sourceOf,
  VARIABLE,
} from "./reading.js";

const record = fc.string({ maxLength: 30 }).map((text) => ebcdic(text));
const files = fc.record({
  recfm: fc.constantFrom(...VARIABLE),
  records: fc.array(record, { maxLength: 30, size: "max" }),
  longest: fc.integer({ min: 3, max: 40 }),
  perBlock: fc.integer({ min: 1, max: 5 }),
  size: fc.integer({ min: 1, max: 200 }),
});
const ALPHA = ebcdic("ALPHA 001");

test("gives each record whole, wherever reads, blocks and segments end", async () => {
  const options = fc.record({
    skip: fc.nat(3),
    gzip: fc.boolean(),
    countsHeader: fc.boolean(),
    keepsStored: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(files, options, async ({ recfm, records, size, ...shape }, spec) => {
      const result = await read(frame(recfm, records, shape), {
        recfm,
        size,
        ...spec,
        scratchLength: 99,
      });
      const expected = records
        .slice(spec.skip)
        .map((data) => (spec.countsHeader ? segment(data) : data));
      assert.is(result.error, undefined);
      assert.equal(result.records, expected);
      assert.equal(result.numbers, numbersFrom(spec.skip + 1, expected.length));
    }),
    runs(200),
  );
});

test("copies all records to the same bytes, and any of them to a valid file", async () => {
  await fc.assert(
    fc.asyncProperty(
      files,
      fc.boolean(),
      async ({ recfm, records, size, ...shape }, countsHeader) => {
        const bytes = frame(recfm, records, shape);
        const { stored } = await read(bytes, { recfm, size, countsHeader, keepsStored: true });
        assert.equal(formatted(framedFormat({ recfm }), stored), bytes);
        const some = (all) => all.filter((_, at) => at % 3 > 0).reverse();
        const copy = formatted(framedFormat({ recfm }), [join(some(stored))]);
        assert.equal((await read(copy, { recfm })).records, some(records));
      },
    ),
    runs(100),
  );
});

test("keeps the blocks of a filtered copy within 32,760 bytes", async () => {
  const big = segment(Buffer.alloc(9000, 0xc1));
  const bytes = join(Array(5).fill(block([segment(ALPHA), big])));
  const { stored } = await read(bytes, { recfm: "BDW", keepsStored: true });
  const copy = formatted(
    framedFormat({ recfm: "BDW" }),
    stored.filter((_, at) => at % 2 === 1),
  );
  assert.ok(copy.equals(join(block([big, big, big]), block([big, big]))));
});

test("shards hold every record once, and cut no block or spanned record", async () => {
  await fc.assert(
    fc.asyncProperty(files, async ({ recfm, records, size, ...shape }) => {
      const source = sourceOf({ recfm, skip: 1 });
      const { file, run } = save(source, frame(recfm, records, shape));
      const parts = [];
      for await (const split of splitsOf(source, file, run, size)) {
        parts.push(await readFile(source, file, run, { split }));
      }
      assert.equal(
        parts.flatMap((part) => part.error ?? part.records),
        records.slice(1),
      );
      assert.equal(
        parts.flatMap((part) => part.numbers),
        numbersFrom(2, records.length - 1),
      );
      if (recfm === "RECORD" && file.size > 3 * size + 200) assert.ok(parts.length > 1);
    }),
    runs(80),
  );
});

test("reads records that are longer than a slab, and more of them than a batch", async () => {
  const long = [ALPHA, Buffer.alloc(2_500_000, "ABC"), ALPHA, Buffer.alloc(70_000, "XY")];
  const many = Array(20_000).fill(ALPHA);
  for (const [recfm, records] of [
    ["RECORD", long],
    ["V", long],
    ["V", many],
  ]) {
    const result = await read(frame(recfm, records), { recfm });
    assert.is(result.records.length, records.length);
    assert.ok(result.records.every((data, at) => data.equals(records[at])));
  }
});

test("counts no second header before a record that has its own length word", async () => {
  const records = [segment(ebcdic("D FIRST")), segment(ebcdic("V SECOND ONE"))];
  const downloads = [
    ["V", join(records)],
    ...VARIABLE.map((recfm) => [recfm, frame(recfm, records)]),
  ];
  for (const [recfm, bytes] of downloads) {
    const result = await read(bytes, { recfm, countsHeader: true, assumed: ["recfm"] });
    assert.equal(result.records, records);
  }
});

const GOOD = segment(ALPHA);
for (const [recfm, bytes, expected] of [
  ["V", [GOOD, hex("00020000")], /record 2, at byte 13: X'00020000' is not a valid RDW/],
  ["V", [GOOD, hex("00050001 C1")], /record 2, at byte 13: .*reserved bits/],
  ["V", [GOOD, GOOD.subarray(0, 6)], /record 2, at byte 13: the file ends 6 bytes into/],
  ["V", [GOOD, segment(ALPHA, 1)], /record 2, at byte 13: the file ends 13 bytes into/],
  ["V", [GOOD, segment(ALPHA, 1), GOOD], /record 2, at byte 26: .*lacks its last segment/],
  ["V", [GOOD, segment(ALPHA, 3)], /record 2, at byte 13: .*lacks its first segment/],
  ["BDW", [block([GOOD]), hex("00040000")], /record 2, at byte 17: X'00040000' is not a valid BDW/],
  ["BDW", [block([GOOD]), hex("00100000"), GOOD], /record 2, at byte 21: .*1 bytes past its block/],
  ["BDW", [hex("00200000"), GOOD], /record 2, at byte 17: the file ends 15 bytes before/],
  ["RECORD", [hex("00000009"), ALPHA, hex("FFFFFFF0")], /record 2, .*4294967280 bytes.*16 MiB/],
]) {
  test(`gives the good record, then ${expected.source}`, async () => {
    for (const size of [3, 1000]) {
      const { records, error } = await read(join(bytes), { recfm, size });
      assert.equal(records, [ALPHA]);
      assert.match(error, expected);
    }
  });
}

test("a mutated file gives the same records and fault at any piece size", async () => {
  const records = ["ALPHA 001", "", "A SPANNED RECORD OF SOME LENGTH", "B"].map((text) =>
    ebcdic(text),
  );
  for (const recfm of VARIABLE) {
    const original = frame(recfm, [...records, ...records], { longest: 12 });
    await fc.assert(
      fc.asyncProperty(mutated(original), fc.integer({ min: 1, max: 30 }), async (bytes, size) => {
        const whole = await read(bytes, { recfm, keepsStored: true });
        const parts = await read(bytes, { recfm, size });
        assert.equal([parts.records, parts.error], [whole.records, whole.error]);
        if (whole.error) assert.match(whole.error, /record \d+, at byte \d+/);
        else if (recfm !== "BDW") assert.equal(join(whole.stored), bytes);
      }),
      runs(40),
    );
  }
});

test.run();
