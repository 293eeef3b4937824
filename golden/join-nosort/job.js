// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT A.SERIAL, B.FREE-PCT
//     FROM NOSORT VOLUMES AS A
//     LEFT JOIN NOSORT VOLUMES AS B ON SERIAL = SERIAL

/** @import { Batch, CompiledJob, Format, Pairs, ReaderSpec, RowBuffer, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  MISSING,
  MergeJoin,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  SkipPass,
  TableScan,
  alignLeft,
  alignRight,
  endLine,
  fixedReader,
  gunzipped,
  keyOrder,
  outputPipeline,
  putInteger,
  putString,
  putText,
  runCommand,
  serveAsWorker,
  shown,
  writeOrigin,
  zoned,
} from "mqflc/runtime";

const FREE_PCT = { name: "FREE-PCT", offset: 14, length: 3, type: "zoned decimal" };

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const SHOWN_CP037 = new PairAlphabet(CP037, shown);

/**
 * Writes each row of the result.
 * @param {Pairs} left
 * @param {RowBuffer} out
 */
function writeRows(left, out) {
  const { right } = left;
  const leftView = left.view;
  for (let row = left.row; row < left.count; left.row = ++row) {
    const leftAt = left.starts[row];
    const rightAt = right.starts[row];
    const freePct = rightAt !== MISSING ? zoned(right, rightAt + 20, 3, FREE_PCT) : NaN;
    let end = out.reserve(43);
    end = alignLeft(out, end, putText(out, end, leftView, leftAt + 4, 6, SHOWN_CP037), 8); // A.SERIAL
    end = putString(out, end, "  ");
    end = alignRight(out, end, putInteger(out, end, freePct), 10); // B.FREE-PCT
    endLine(out, end);
    out.rows++;
  }
}

/**
 * Reads what is needed of each pair, to find the records that are to be skipped.
 * @param {Pairs} left
 */
function readPairs(left) {
  const { right } = left;
  for (let row = left.row; row < left.count; left.row = ++row) {
    const rightAt = right.starts[row];
    const freePct = rightAt !== MISSING ? zoned(right, rightAt + 20, 3, FREE_PCT) : NaN;
  }
}

/**
 * Makes the join's left entries: the key, and what is used after the join.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {ThreadContext} thread
 */
function keyLeftRows(records, out, thread) {
  const { view } = records;
  const nosortOrder = keyOrder(thread, "NOSORT", 0, 8);
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    // ASCENDING(SERIAL)
    nosortOrder.view.setInt32(nosortOrder.next, view.getInt32(at, true), true);
    nosortOrder.view.setInt32(
      nosortOrder.next + 4,
      (view.getInt32(at + 4, true) & 0xffff) | 0x40400000,
      true,
    );
    nosortOrder.requireAscent(records);
    const entry = out.reserve(20);
    const entries = out.view;
    entries.setInt32(entry, 20, true);
    // ON SERIAL
    entries.setInt32(entry + 4, view.getInt32(at, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 4, true) & 0xffff) | 0x40400000, true);
    writeOrigin(entries, entry + 12, records);
    out.end = entry + 20;
  }
}

/** @type {ReaderSpec} */
const VOLUMES = {
  datasets: [{ name: { kind: "dsname", name: "VOLUMES" } }],
  recfm: "FB",
  lrecl: 17,
  codepage: "cp037",
  isEbcdic: true,
  assumed: ["recfm", "codepage"],
  probes: [
    ["text", 0, 6],
    ["text", 6, 8],
    ["zoned", 14, 3],
  ],
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const scanA = new TableScan(fixedReader(VOLUMES), { sequential: "all files" });

/**
 * Makes the join's right entries: the key, and what is used after the join.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {ThreadContext} thread
 */
function keyRightRows(records, out, thread) {
  const { view } = records;
  const nosortOrder = keyOrder(thread, "NOSORT", 1, 8);
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    // ASCENDING(SERIAL)
    nosortOrder.view.setInt32(nosortOrder.next, view.getInt32(at, true), true);
    nosortOrder.view.setInt32(
      nosortOrder.next + 4,
      (view.getInt32(at + 4, true) & 0xffff) | 0x40400000,
      true,
    );
    nosortOrder.requireAscent(records);
    const entry = out.reserve(24);
    const entries = out.view;
    entries.setInt32(entry, 24, true);
    // ON SERIAL
    entries.setInt32(entry + 4, view.getInt32(at, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 4, true) & 0xffff) | 0x40400000, true);
    writeOrigin(entries, entry + 12, records);
    entries.setInt32(entry + 20, view.getInt32(at + 14, true), true);
    out.end = entry + 24;
  }
}

const scanB = new TableScan(fixedReader(VOLUMES), { id: 1, sequential: "all files" });

const joined = new MergeJoin(
  [scanA, keyLeftRows],
  [scanB, keyRightRows],
  { keyLength: 8, leftSize: 20, rightSize: 24, keepsLeft: true },
  new SkipPass(readPairs),
);

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(21);
      end = putString(out, end, "A.SERIAL  B.FREE-PCT");
      endLine(out, end);
      end = out.reserve(21);
      end = putString(out, end, "--------  ----------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "SELECT A.SERIAL, B.FREE-PCT\n  FROM NOSORT VOLUMES AS A\n  LEFT JOIN NOSORT VOLUMES AS B ON SERIAL = SERIAL\n",
  needs: [{ kind: "dsname", name: "VOLUMES" }],
  statements: [{ rows: outputPipeline(joined, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
