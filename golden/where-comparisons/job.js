// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME, COST
//     FROM FILES
//     WHERE VOLSER = 'PRD001' AND COST < 0 OR EXTENTS >= 10

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer } from "mqflc/runtime" */
import {
  ADVISOR,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  TableScan,
  alignLeft,
  alignRight,
  endLine,
  fixedReader,
  gunzipped,
  outputPipeline,
  putDecimal,
  putString,
  putText,
  runCommand,
  serveAsWorker,
  shortPacked,
  shown,
} from "mqflc/runtime";

const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const SHOWN_CP037 = new PairAlphabet(CP037, shown);

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    // (VOLSER = 'PRD001' AND COST < 0) OR EXTENTS >= 10
    if (!(
      (view.getUint32(at + 20) === 0xd7d9c4f0 &&
        view.getUint16(at + 24) === 0xf0f1 &&
        shortPacked(records, at + 29, 4, COST) < 0) ||
      view.getUint16(at + 27) >= 10
    ))
      continue;
    const cost = shortPacked(records, at + 29, 4, COST);
    let end = out.reserve(101);
    end = alignLeft(out, end, putText(out, end, view, at, 20, SHOWN_CP037), 20); // DSNAME
    end = putString(out, end, "  ");
    end = alignRight(out, end, putDecimal(out, end, cost, 2), 9); // COST
    endLine(out, end);
    out.rows++;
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

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(32);
      end = putString(out, end, "DSNAME                     COST");
      endLine(out, end);
      end = out.reserve(32);
      end = putString(out, end, "--------------------  ---------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "SELECT DSNAME, COST\n  FROM FILES\n  WHERE VOLSER = 'PRD001' AND COST < 0 OR EXTENTS >= 10\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: outputPipeline(scanFiles, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
