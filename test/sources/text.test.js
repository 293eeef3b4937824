import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { findCodePage } from "../../compiler/text/code-pages.ts";
import { framedFormat } from "../../runtime/index.ts";
import { splitsOf } from "../../runtime/spark/splits.ts";
import { ebcdic, hex, join } from "../support/index.js";
import { mutated } from "./mutations.js";
import { formatted, read, readFile, runs, save, sourceOf } from "./reading.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const ENCODINGS = {
  "windows-1252": (text) => Buffer.from(text, "latin1"),
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16LE without a BOM": utf16,
};

const line = fc
  .string({ unit: fc.constantFrom(..."AB9 ,é"), maxLength: 9 })
  .filter((text) => text.trim() !== "");
const files = fc
  .record({
    lines: fc.array(line, { minLength: 1, maxLength: 12 }),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    ending: fc.constantFrom("", "\n", "\r\n\x1a", "\x1a", "\n  "),
    encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
    size: fc.integer({ min: 1, max: 60 }),
  })
  .map(({ lines, lineEnd, ending, encoding, size }) => ({
    records: lines.map((text) => text.padEnd(9)),
    bytes: ENCODINGS[encoding](lines.join(lineEnd) + ending),
    size,
  }));

async function readText(bytes, spec = {}) {
  const result = await read(bytes, { recfm: "TEXT", ...spec });
  const { characters } = findCodePage(spec.codepage ?? "windows-1252");
  const lines = result.records.map((record) =>
    [...record].map((byte) => characters[byte]).join(""),
  );
  return { ...result, lines };
}

const copyOf = (stored) => formatted(framedFormat({ recfm: "TEXT" }), stored);

test("pads lines in any encoding, with any line ends, wherever reads end", async () => {
  await fc.assert(
    fc.asyncProperty(files, fc.boolean(), async ({ records, bytes, size }, gzip) => {
      const { lines, error } = await readText(bytes, { size, gzip, scratchLength: 20 });
      assert.equal(error ?? lines, records);
    }),
    runs(150),
  );
});

test("copies all lines to the same bytes, and any of them to a valid file", async () => {
  await fc.assert(
    fc.asyncProperty(files, async ({ records, bytes, size }) => {
      const { stored } = await readText(bytes, { size, keepsStored: true });
      assert.equal(copyOf(stored), bytes);
      const { lines, error } = await readText(copyOf([join(stored.slice(1).reverse())]));
      assert.equal(error ?? lines, records.slice(1).reverse());
    }),
    runs(100),
  );
});

test("shards hold every line once", async () => {
  await fc.assert(
    fc.asyncProperty(files, async ({ records, bytes, size }) => {
      const source = sourceOf({ recfm: "TEXT" });
      const { file, run } = save(source, bytes);
      const found = [];
      for await (const split of splitsOf(source, file, run, size)) {
        found.push(...(await readFile(source, file, run, { split })).records);
      }
      assert.equal(
        found.map((record) => record.toString("latin1")),
        records,
      );
    }),
    runs(50),
  );
});

test("skips empty and blank lines, and keeps them in a copy", async () => {
  const bytes = Buffer.from("\n\nA\r\n\r\n \nB           \n\n");
  const { lines, numbers, stored } = await readText(bytes, { lrecl: 2, keepsStored: true });
  assert.equal(
    [lines, numbers],
    [
      ["A ", "B "],
      [1, 2],
    ],
  );
  assert.equal(copyOf(stored), bytes);
});

test("passes over header lines of any length", async () => {
  const { lines, numbers } = await readText("A LONG TITLE\nAB\n", { lrecl: 2, skip: 1 });
  assert.equal([lines, numbers], [["AB"], [2]]);
});

test("reads EBCDIC lines, and converts Unicode ones to an EBCDIC page", async () => {
  const spec = { lrecl: 3, codepage: "cp273" };
  const own = join(ebcdic("Ä1", 2, "cp273"), hex("15"), ebcdic("B"), hex("0D25"));
  assert.equal((await readText(own, spec)).lines, ["Ä1 ", "B  "]);
  assert.equal((await readText("Ä12\nBCD\n", spec)).records, [hex("4AF1F2"), hex("C2C3C4")]);
});

test("joins a letter and its accent", async () => {
  assert.equal((await readText("cafe\u0301s\n", { lrecl: 5 })).lines, ["cafés"]);
});

for (const [bytes, expected] of [
  ["AB\nABC\n", /record 2, at byte 3: the line has 3 characters, but a record holds 2/],
  ["AB\nééé\n", /record 2, at byte 3: the line has 3 characters/],
  [
    "AB\nAЖ\n",
    /record 2, at byte 3: the character Ж \(U\+0416\) in column 2 is not in windows-1252/,
  ],
  ["AB\n😀\n", /record 2, .*U\+1F600/],
  [hex("EFBBBF 41420A E90A"), /record 2, at byte 6: the line is not valid UTF-8/],
  [hex("FFFE 4100 4200 0A00 41"), /record 2, at byte 8: .*within a UTF-16 character/],
  [`AB\n${"A".repeat(3 << 20)}`, /record 2, at byte 3: no line ends/],
]) {
  test(`gives the good line, then ${expected.source}`, async () => {
    const { lines, error } = await readText(bytes, { lrecl: 2 });
    assert.equal(lines, ["AB"]);
    assert.match(error, expected);
  });
}

test("refuses to copy lines of two encodings into one file", async () => {
  const [one, other] = [
    await readText("é\n", { keepsStored: true }),
    await readText(utf16("\ufeffé\n"), { keepsStored: true }),
  ];
  assert.throws(() => copyOf([...one.stored, ...other.stored]), /utf-8 lines and utf-16le lines/);
});

test("a mutated file gives records of the right length, or a placed fault", async () => {
  for (const encode of Object.values(ENCODINGS)) {
    const original = encode("ALPHA 001\r\nBéTA\n\nGAMMA 333  \r\x1a");
    await fc.assert(
      fc.asyncProperty(mutated(original), fc.integer({ min: 1, max: 60 }), async (bytes, size) => {
        const { lines, error, stored } = await readText(bytes, { size, keepsStored: true });
        if (error) assert.match(error, /record \d+, at byte \d+/);
        assert.ok(lines.every((text) => text.length === 9 && !/[\r\n]/.test(text)));
        assert.ok(copyOf(stored).length <= bytes.length);
      }),
      runs(30),
    );
  }
});

test.run();
