import zlib from "node:zlib";
import { findCodePage } from "../../compiler/text/code-pages.ts";
import { MAX_BATCH_ROWS, SLACK } from "../../runtime/core/batch.ts";
import * as input from "../../runtime/index.ts";
import { RowBuffer } from "../../runtime/core/row-buffer.ts";
import { binary, hex, join, Workspace } from "../support/index.js";

/** The parts of a spec that a tiny job leaves out. */
export const FULL = { advisor: input.ADVISOR, gunzip: input.gunzipped };

export const NAME = { kind: "dsname", name: "T" };

export function newRun(options = {}) {
  const warnings = [];
  const stats = { bytesRead: 0 };
  const warn = (message) => warnings.push(message);
  return { places: input.placesOf(options), stats, bytesExpected: 0, warnings, warn };
}

/** A record of a STREAM has its whole length in its second and third bytes. */
const STREAM_LENGTH = {
  lengthOf: ({ view, starts, lengths, row }) =>
    lengths[row] < 3 ? NaN : view.getUint16(starts[row] + 1),
  reach: 3,
};

/** A source for the data set T. `skip`, the other `margins` and `keyed` are that data set's. */
export function sourceOf({ skip, margins, keyed, dictionary, codepage, ...given }) {
  const page = findCodePage(codepage ?? (given.recfm === "TEXT" ? "windows-1252" : "cp037"));
  const datasets = [{ name: NAME, skip, keyed, ...margins }];
  const lrecl = dictionary?.recordLength ?? 9;
  const { name, isEbcdic } = page;
  const spec = { datasets, recfm: "FB", lrecl, codepage: name, isEbcdic, ...FULL, ...given };
  if (dictionary) return input.storedReader(spec, dictionary);
  if (spec.recfm === "TEXT") return input.textReader(spec, page.characters);
  if (spec.recfm === "STREAM") return input.streamReader(spec, STREAM_LENGTH);
  return spec.recfm === "FB" ? input.fixedReader(spec) : input.variableReader(spec);
}

const workspace = new Workspace();

/** Saves the bytes as T, and gives its file and a run that finds it. */
export function save(source, bytes) {
  workspace.write("T", bytes);
  const run = newRun({ root: workspace.folder });
  return { run, file: input.findInputs(source.spec, run)[0] };
}

/** Reads as the engine does, holding each batch to its contract. A fault is given, not thrown. */
export async function readFile(source, file, run, options = {}) {
  const result = { records: [], numbers: [], stored: [], run };
  try {
    for await (const lease of source.morsels(file, run, { size: 1 << 20, ...options })) {
      try {
        for (const batch of source.batches(lease.task)) collect(batch, source.spec, result);
      } finally {
        lease.release();
      }
    }
  } catch (error) {
    if (error.name !== "JobError") throw error;
    result.error = [error.message, ...error.hints].join("\n");
  }
  return result;
}

function collect(batch, { lrecl, keepsStored, scratchLength = 0 }, { records, numbers, stored }) {
  const { bytes, count, scratch } = batch;
  if (count < 1 || count > MAX_BATCH_ROWS) throw new Error(`a batch has ${count} rows`);
  if (scratch + scratchLength + SLACK > bytes.length) throw new Error("a batch lacks its scratch");
  const before = batch.recordsBefore?.() ?? 0;
  bytes.fill(0xee, scratch, scratch + scratchLength);
  for (let row = 0; row < count; row++) {
    const start = batch.starts[row] ?? row * lrecl;
    const end = start + (batch.lengths[row] ?? lrecl);
    if (end > scratch) throw new Error("a record runs into the scratch");
    records.push(Buffer.from(bytes.subarray(start, end)));
    numbers.push(before + batch.firstRecord + row);
    const at = batch.stored.starts[row];
    if (keepsStored) {
      stored.push(Buffer.from(batch.stored.bytes.subarray(at, at + batch.stored.lengths[row])));
    }
  }
}

/** `gzip` reads the bytes as a stream, as those of a pipe are read. */
export function read(bytes, { size = 1 << 20, gzip, ...spec } = {}) {
  const source = sourceOf(spec);
  const { file, run } = save(source, gzip ? zlib.gzipSync(bytes) : bytes);
  return readFile(source, file, run, { size });
}

/** What a format makes of some chunks of rows. */
export function formatted(format, chunks) {
  const out = new RowBuffer();
  format.header?.(out);
  for (const chunk of chunks) {
    if (format.rows) format.rows(chunk, out);
    else out.append(chunk);
  }
  format.footer?.(out);
  return Buffer.from(out.take());
}

export function segment(data, code = 0) {
  return join(binary(data.length + 4, 2), Buffer.of(code, 0), data);
}

/** A record as segments of at most `longest` bytes of data. */
function segmentsOf(record, longest) {
  const count = Math.max(1, Math.ceil(record.length / longest));
  return Array.from({ length: count }, (_, n) => {
    const code = (n < count - 1 ? 1 : 0) + (n > 0 ? 2 : 0);
    return segment(record.subarray(n * longest, (n + 1) * longest), code);
  });
}

export function block(segments, isExtended = false) {
  const body = join(segments);
  const length = body.length + 4;
  return join(isExtended ? binary(2 ** 31 + length, 4) : [binary(length, 2), hex("0000")], body);
}

/** Records in a variable framing. Every third block is extended. */
export function frame(recfm, records, { longest = 32000, perBlock = 2 } = {}) {
  const segments = () => records.flatMap((record) => segmentsOf(record, longest));
  if (recfm === "V") return join(segments());
  if (recfm === "BDW") {
    const all = segments();
    const length = Math.ceil(all.length / perBlock);
    const parts = (n) => all.slice(n * perBlock, (n + 1) * perBlock);
    return join(Array.from({ length }, (_, n) => block(parts(n), n % 3 === 2)));
  }
  const header = {
    RECORD: (length) => binary(length, 4),
    "V-EXCLUSIVE": (length) => join(binary(length, 2), hex("0000")),
    "V-LE": (length) => Buffer.of(0, 0, length & 255, length >> 8),
  }[recfm];
  return join(records.map((record) => [header(record.length), record]));
}

export const VARIABLE = ["V", "BDW", "RECORD", "V-EXCLUSIVE", "V-LE"];

export const numbersFrom = (first, count) => Array.from({ length: count }, (_, n) => first + n);

/** fast-check's settings. FUZZ=100 makes a long run with a new seed. */
export function runs(count) {
  const factor = Number(process.env.FUZZ);
  return factor ? { numRuns: count * factor } : { numRuns: count, seed: 4 };
}
