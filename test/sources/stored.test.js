import zlib from "node:zlib";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { layoutOfDictionary, toDictionary } from "../../compiler/sources/dictionary.ts";
import { seeking, storedFormat } from "../../runtime/index.ts";
import { splitsOf } from "../../runtime/spark/splits.ts";
import { binary, hex, join } from "../support/index.js";
import { mutated } from "./mutations.js";
import { formatted, numbersFrom, read, readFile, runs, save, sourceOf } from "./reading.js";

const ID = {
  name: "ID",
  offset: 0,
  length: 4,
  storage: "binary",
  scale: 0,
  signed: false,
  codepage: "cp037",
};
const dictionaryOf = (recordLength, columns = [ID]) => ({ recordLength, columns });

function store(count, dictionary) {
  const records = Array.from({ length: count }, (_, n) =>
    join(binary(n, 4), Buffer.alloc(dictionary.recordLength - 4, n)),
  );
  const chunks = [join(records.slice(0, 3)), join(records.slice(3))];
  return { records, bytes: formatted(storedFormat(dictionary), chunks) };
}

test("writes the bytes that the format's page specifies", () => {
  const dictionary = dictionaryOf(16_000);
  const { records, bytes } = store(3, dictionary);
  const json = Buffer.from(JSON.stringify(dictionary));
  const parts = [
    join(hex("894D51464C0D0A1A 00000001 00000002"), binary(json.length, 4), json),
    join(records[0], records[1]),
    records[2],
    join(Buffer.from("MQFL.END"), binary(3, 8)),
  ];
  const sealed = parts.map((part, at) => [
    part,
    binary(zlib.crc32(join(parts.slice(0, at + 1))), 4),
  ]);
  assert.ok(bytes.equals(join(sealed)));
});

test("reads what it wrote: from a file, a stream or shards", async () => {
  const cases = fc.record({
    count: fc.nat(20),
    length: fc.constantFrom(4, 16, 20, 8192, 11_000, 40_000),
    size: fc.constantFrom(999, 30_000, 1 << 20),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ count, length, size }) => {
      const dictionary = dictionaryOf(length);
      const { records, bytes } = store(count, dictionary);
      const source = sourceOf({ dictionary, scratchLength: 9 });
      const { file, run } = save(source, bytes);
      const splits = [];
      for await (const split of splitsOf(source, file, run, size)) {
        splits.push(await readFile(source, file, run, { split }));
      }
      const stream = await read(bytes, { dictionary, size, gzip: true });
      for (const parts of [[await read(bytes, { dictionary, size })], [stream], splits]) {
        assert.equal(
          parts.flatMap((part) => part.error ?? part.numbers),
          numbersFrom(1, count),
        );
        assert.ok(join(parts.map((part) => part.records)).equals(join(records)));
      }
    }),
    runs(30),
  );
});

test("any mutation is an error, and no wrong record comes before it", async () => {
  for (const [count, length] of [
    [0, 4],
    [5, 6],
    [7, 11_000],
  ]) {
    const dictionary = dictionaryOf(length);
    const { records, bytes } = store(count, dictionary);
    await fc.assert(
      fc.asyncProperty(mutated(bytes), fc.boolean(), async (damaged, gzip) => {
        const result = await read(damaged, { dictionary, gzip, size: 20_000 });
        assert.is(result.error === undefined, damaged.equals(bytes));
        assert.ok(result.records.every((record, at) => record.equals(records[at])));
      }),
      runs(60),
    );
  }
});

test("notices blocks that are swapped, dropped, or from another file, and two files joined", async () => {
  const dictionary = dictionaryOf(20_000);
  const { bytes } = store(4, dictionary);
  const start = bytes.length - 20 - 4 * 20_004;
  const blockOf = (file, n) => file.subarray(start + n * 20_004, start + (n + 1) * 20_004);
  const [head, tail] = [bytes.subarray(0, start), bytes.subarray(-20)];
  const [a, b, c, d] = [0, 1, 2, 3].map((n) => blockOf(bytes, n));
  const other = blockOf(formatted(storedFormat(dictionary), [Buffer.alloc(80_000, 7)]), 0);
  for (const parts of [
    [a, c, b, d],
    [a, b, d],
    [a, b, c],
    [other, b, c, d],
    [a, b, c, d, tail, head, a, b, c, d],
  ]) {
    for (const gzip of [false, true]) {
      assert.match((await read(join(head, parts, tail), { dictionary, gzip })).error, /checksum/);
    }
  }
});

test("refuses a truncated file before any row", async () => {
  const dictionary = dictionaryOf(20_000);
  const { records, error } = await read(store(4, dictionary).bytes.subarray(0, -1), { dictionary });
  assert.equal(records, []);
  assert.match(error, "cut short");
});

test("names the field in which the dictionary differs", async () => {
  const { bytes } = store(1, dictionaryOf(8));
  for (const [columns, expected] of [
    [[{ ...ID, scale: 2 }], "the scale of the field ID is 0, not 2"],
    [[{ ...ID, nullFlag: 7 }], "the nullFlag of the field ID is none, not 7"],
    [[{ ...ID, name: "KEY" }], "it has the field ID in place of KEY"],
    [[ID, { ...ID, name: "MORE" }], "it lacks the field MORE"],
    [[], "it has the extra field ID"],
  ]) {
    const { error } = await read(bytes, { dictionary: dictionaryOf(8, columns) });
    assert.match(error, `${expected}\nrecompile`);
  }
});

test("tells a later version, a plain file and a plain job apart", async () => {
  const dictionary = dictionaryOf(8);
  const { bytes } = store(1, dictionary);
  assert.match((await read(bytes, { lrecl: 1 })).error, /is self-defining, but .* plain records/);
  assert.match((await read(Buffer.alloc(80), { dictionary })).error, "is not self-defining");
  bytes[11] = 3;
  assert.match((await read(bytes, { dictionary })).error, /version 3 .*\nupgrade mqflc/);
});

test("seeks to the block that holds the key", async () => {
  const dictionary = dictionaryOf(8192);
  const source = seeking(
    sourceOf({ dictionary, keyed: true }),
    ({ view }) => view.getUint32(0) < 50,
  );
  const { file, run } = save(source, store(60, dictionary).bytes);
  assert.equal((await readFile(source, file, run)).numbers, numbersFrom(49, 12));
});

test("a dictionary becomes a layout and back, or is refused by field", () => {
  const zoned = {
    name: "Z",
    offset: 4,
    length: 3,
    storage: "zoned",
    blankIsZero: true,
    scale: 1,
    sign: "leading",
    codepage: "cp500",
    nullFlag: 7,
  };
  const dictionary = dictionaryOf(8, [ID, zoned]);
  assert.equal(toDictionary(layoutOfDictionary("T", dictionary).fields, 8), dictionary);
  const wrong = {
    offset: -1,
    length: 5,
    storage: "utf8",
    scale: 0.5,
    sign: 1,
    blankIsZero: "no",
    codepage: "cp930",
    nullFlag: 8,
    date: "YYYYDDD",
  };
  for (const [property, value] of Object.entries(wrong)) {
    const refusal = layoutOfDictionary("T", dictionaryOf(8, [{ ...zoned, [property]: value }]));
    assert.is(refusal, `the ${property} of the field Z is not valid`);
  }
});

test.run();
