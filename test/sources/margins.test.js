// The readers, on files with headers and trailers, against a plain model.
import zlib from "node:zlib";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { framedFormat, parallelVariableReader, skippingLast } from "../../runtime/index.ts";
import { splitsOf } from "../../runtime/spark/splits.ts";
import { binary, ebcdic, join } from "../support/index.js";
import { mutated } from "./mutations.js";
import {
  formatted,
  frame,
  numbersFrom,
  readFile,
  runs,
  save,
  sourceOf,
  VARIABLE,
} from "./reading.js";

const FRAMINGS = ["FB", "TEXT", "STREAM", ...VARIABLE];

/** The record that a reader gives for some text, and a file of such records. */
function modelOf(recfm, texts) {
  if (recfm === "TEXT") {
    const records = texts.map((text) => Buffer.from(text.padEnd(9)));
    return { records, body: Buffer.from(texts.map((text) => `${text}\n`).join("")) };
  }
  const records = texts.map((text) => {
    if (recfm === "STREAM") return join(ebcdic("S"), binary(text.length + 3, 2), ebcdic(text));
    return ebcdic(recfm === "FB" ? text.padEnd(9) : text);
  });
  const isBare = recfm === "FB" || recfm === "STREAM";
  return { records, body: isBare ? join(records) : frame(recfm, records, { longest: 6 }) };
}

const few = (max) => fc.oneof(fc.constant(0), fc.integer({ min: 0, max }));
const files = fc
  .record({
    recfm: fc.constantFrom(...FRAMINGS),
    texts: fc.array(fc.stringMatching(/^[A-Z][A-Z0-9]{0,8}$/), { maxLength: 30, size: "max" }),
    margins: fc.record({
      skip: few(3),
      skipLast: few(12),
      headerBytes: few(20),
      trailerBytes: few(20),
    }),
    size: fc.integer({ min: 1, max: 60 }),
  })
  .map(({ texts, ...file }) => {
    const { skip, skipLast, headerBytes, trailerBytes } = file.margins;
    const { records, body } = modelOf(file.recfm, texts);
    const bytes = join(Buffer.alloc(headerBytes, 0xee), body, Buffer.alloc(trailerBytes, 0x0a));
    return { ...file, bytes, wanted: records.slice(skip, Math.max(0, records.length - skipLast)) };
  });

/** A reader's slabs are large, and are collected late, so the tests share their readers. */
const readers = new Map();
let pieces = [];

async function* gunzip() {
  yield* pieces;
}

/** With `piece`, the bytes come as a stream in pieces of that length, as those of a pipe may. */
function opened(bytes, { piece, margins, ...spec }) {
  const key = JSON.stringify(spec);
  if (!readers.has(key)) readers.set(key, skippingLast(sourceOf({ ...spec, gunzip })));
  const source = readers.get(key);
  const length = piece ? Math.ceil(bytes.length / piece) : 0;
  pieces = Array.from({ length }, (_, n) => bytes.subarray(n * piece, (n + 1) * piece));
  const { file, run } = save(source, piece ? zlib.gzipSync("") : bytes);
  return { source, run, file: { ...file, dataset: { ...file.dataset, ...margins } } };
}

function read(bytes, { size = 1 << 20, ...spec }) {
  const { source, file, run } = opened(bytes, spec);
  return readFile(source, file, run, { size });
}

async function readInSplits(bytes, { size, ...spec }) {
  const { source, file, run } = opened(bytes, spec);
  const [records, numbers] = [[], []];
  for await (const split of splitsOf(source, file, run, size)) {
    const part = await readFile(source, file, run, { split });
    assert.is(part.error, undefined);
    records.push(...part.records);
    numbers.push(...part.numbers);
  }
  return { records, numbers };
}

test("gives the records between the margins, from a file, a stream or splits", async () => {
  await fc.assert(
    fc.asyncProperty(files, async ({ recfm, bytes, margins, size, wanted }) => {
      const spec = { recfm, margins, size, scratchLength: 12 };
      for (const { records, numbers, error } of [
        await read(bytes, spec),
        await read(bytes, { ...spec, piece: size }),
        await readInSplits(bytes, spec),
      ]) {
        assert.equal(error ?? records, wanted);
        assert.equal(numbers, numbersFrom(margins.skip + 1, wanted.length));
      }
    }),
    runs(120),
  );
});

test("a copy has only those records", async () => {
  await fc.assert(
    fc.asyncProperty(files, async ({ recfm, bytes, margins, size, wanted }) => {
      fc.pre(recfm !== "FB");
      const { stored } = await read(bytes, { recfm, margins, size, keepsStored: true });
      const { records, error } = await read(formatted(framedFormat({ recfm }), stored), { recfm });
      assert.equal(error ?? records, wanted);
    }),
    runs(40),
  );
});

test("a damaged file gives the same records and error however it is read", async () => {
  const damaged = files.chain((file) => mutated(file.bytes).map((bytes) => ({ ...file, bytes })));
  await fc.assert(
    fc.asyncProperty(damaged, async ({ recfm, bytes, margins, size }) => {
      const spec = { recfm, margins, advisor: null };
      const [whole, pieces] = [
        await read(bytes, spec),
        await read(bytes, { ...spec, size, piece: size }),
      ];
      // A regular file's size is checked before any row, and a line's encoding is judged by what came with it.
      const isComparable = recfm !== "TEXT" && !/too few|no multiple/.test(whole.error);
      if (isComparable) assert.equal([pieces.records, pieces.error], [whole.records, whole.error]);
      if (recfm !== "TEXT") assert.is(Boolean(pieces.error), Boolean(whole.error));
      if (whole.error)
        assert.match(whole.error, /^T \(.*\)(, record \d+, at byte \d+:| has \d+ byte)/);
    }),
    runs(100),
  );
});

test("threads find their own records behind header bytes", async () => {
  const texts = numbersFrom(1, 20_000).map((n) => `R${n}`.padEnd(20 + (n % 7), "X"));
  const records = texts.map((text) => ebcdic(text));
  const margins = { headerBytes: 4099, trailerBytes: 3 };
  const source = parallelVariableReader(sourceOf({ recfm: "V", margins }).spec);
  const { file, run } = save(
    source,
    join(Buffer.alloc(4099), frame("V", records), Buffer.alloc(3)),
  );
  let spans = 0;
  const nextSize = () => (spans++, 100_000);
  const result = await readFile(source, file, run, { nextSize });
  assert.ok(spans > 3);
  assert.equal(result.error ?? result.numbers, numbersFrom(1, 20_000));
  assert.ok(join(result.records).equals(join(records)));
  assert.equal(run.warnings, []);
});

test("errors count the header bytes, and a file too short for its margins is one", async () => {
  const margins = { headerBytes: 5, trailerBytes: 2 };
  for (const piece of [undefined, 3]) {
    const errorOf = async (recfm, body) =>
      (await read(join(Buffer.alloc(5), body, Buffer.alloc(2)), { recfm, margins, piece })).error;
    assert.match(
      await errorOf("FB", ebcdic("ABCDEFGHIJK")),
      /record 2, at byte 14: without its header and trailer bytes, the file's 11 bytes/,
    );
    assert.match(
      await errorOf("V", join(frame("V", [ebcdic("AB")]), ebcdic("CDEF"))),
      "record 2, at byte 11:",
    );
    assert.match(await errorOf("TEXT", Buffer.from("A\nBCDEFGHIJKL\n")), "record 2, at byte 7:");
    assert.match(
      (await read(Buffer.alloc(6), { margins, piece })).error,
      "has 6 bytes, which is too few for header-bytes 5 and trailer-bytes 2",
    );
  }
});

test("a trailer of very many variable records is refused, in bounded memory", async () => {
  const bytes = Buffer.alloc(20 << 20).fill(Buffer.of(0, 4, 0, 0));
  const { error } = await read(bytes, { recfm: "V", margins: { skipLast: 1e9 } });
  assert.match(error, "needs more than 64 MiB to hold back its last 1000000000 records");
});

const ENCODINGS = {
  "windows-1252": (text) => Buffer.from(text, "latin1"),
  "UTF-8 with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};
const fullLines = fc.record({
  lines: fc.array(
    fc
      .string({ unit: fc.constantFrom(..."ABCD é\n\n\r"), minLength: 9, maxLength: 9 })
      .filter((line) => /[A-D]/.test(line) && !line.includes("\r\n")),
    { minLength: 1, maxLength: 8 },
  ),
  encode: fc.constantFrom(...Object.values(ENCODINGS)),
  size: fc.integer({ min: 1, max: 40 }),
});
const linesIn = ({ records, error }) => error ?? records.map((record) => record.toString("latin1"));

test("in full lines that end in CRLF, a bare LF or CR is data, and a copy keeps it", async () => {
  await fc.assert(
    fc.asyncProperty(fullLines, async ({ lines, encode, size }) => {
      const bytes = encode(lines.map((line) => `${line}\r\n`).join(""));
      const spec = { recfm: "TEXT", size };
      assert.equal(linesIn(await read(bytes, { ...spec, piece: size })), lines);
      assert.equal(linesIn(await readInSplits(bytes, spec)), lines);
      const copied = await read(bytes, { ...spec, keepsStored: true });
      assert.equal(linesIn(copied), lines);
      assert.equal(formatted(framedFormat(spec), copied.stored), bytes);
    }),
    runs(60),
  );
});

test("one short line makes it a line end again, unless that is a header or trailer", async () => {
  const bytes = Buffer.from("AAAAAAAAA\r\nBB\nCCCCCC\r\nEND\r\n");
  for (const piece of [undefined, 1, 7]) {
    const lines = async (margins) =>
      linesIn(await read(bytes, { recfm: "TEXT", piece, margins })).map((line) => line.trim());
    assert.equal(await lines({}), ["AAAAAAAAA", "BB", "CCCCCC", "END"]);
    assert.equal(await lines({ skipLast: 1 }), ["AAAAAAAAA", "BB\nCCCCCC"]);
  }
});

test("so is a bare X'25' or X'15' in EBCDIC lines, however far into the file", async () => {
  const line = (...middle) =>
    join(ebcdic("ABCD"), Buffer.of(...middle), ebcdic("EFG"), Buffer.of(0x0d, 0x25));
  const bytes = join(Array(30_000).fill(line(0xc1, 0xc1)), line(0x25, 0x15));
  const { records } = await read(bytes, { recfm: "TEXT", codepage: "cp037" });
  assert.equal([records.length, records.at(-1)], [30_001, line(0x25, 0x15).subarray(0, 9)]);
});

test.run();
