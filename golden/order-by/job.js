// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT VOLSER, COST
//     FROM FILES
//     ORDER BY VOLSER D, COST

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, Sorter } from "mqflc/runtime" */
import {
  ADVISOR,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  Sort,
  TableScan,
  alignLeft,
  alignRight,
  endLine,
  fixedReader,
  gunzipped,
  invertKey,
  outputPipeline,
  putDecimal,
  putString,
  putText,
  readShortKey,
  runCommand,
  serveAsWorker,
  shortPacked,
  shown,
  writeShortKey,
} from "mqflc/runtime";

const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };

/**
 * Makes entries that sort by VOLSER D, COST.
 * @param {Batch} records
 * @param {Sorter} sorter
 */
function collectRows(records, sorter) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const cost = shortPacked(records, at + 29, 4, COST);
    const entry = sorter.add(32);
    const entries = sorter.view;
    // ORDER BY VOLSER D
    entries.setInt32(entry + 4, view.getInt32(at + 20, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 24, true) & 0xffff) | 0x40400000, true);
    invertKey(entries, entry + 4, 8);
    // ORDER BY COST
    writeShortKey(entries, entry + 12, cost);
    // VOLSER
    entries.setInt32(entry + 24, view.getInt32(at + 20, true), true);
    entries.setInt32(entry + 28, (view.getInt32(at + 24, true) & 0xffff) | 0x40400000, true);
  }
}

/** @type {ReaderSpec} */
const FILES = {
  datasets: [{ name: { kind: "dsname", name: "FILES" } }],
  recfm: "FB",
  lrecl: 37,
  codepage: "cp037",
  isEbcdic: true,
  probes: [
    ["text", 0, 20],
    ["text", 20, 6],
    ["packed", 29, 4],
    ["packed", 33, 4],
  ],
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const scanFiles = new TableScan(fixedReader(FILES));
const sorted = new Sort(scanFiles, collectRows, { keyLength: 12 });

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const SHOWN_CP037 = new PairAlphabet(CP037, shown);

/**
 * Writes each row of the result.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function writeRows(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const cost = readShortKey(view, at + 12);
    let end = out.reserve(45);
    end = alignLeft(out, end, putText(out, end, view, at + 24, 6, SHOWN_CP037), 6); // VOLSER
    end = putString(out, end, "  ");
    end = alignRight(out, end, putDecimal(out, end, cost, 2), 9); // COST
    endLine(out, end);
    out.rows++;
  }
}

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(18);
      end = putString(out, end, "VOLSER       COST");
      endLine(out, end);
      end = out.reserve(18);
      end = putString(out, end, "------  ---------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT VOLSER, COST\n  FROM FILES\n  ORDER BY VOLSER D, COST\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: outputPipeline(sorted, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
