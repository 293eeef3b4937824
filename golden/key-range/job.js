// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME
//     FROM FILES
//     FROMKEY DSNAME = 'APP.PAY.M'
//     TOKEY DSNAME = 'SYS1'

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  TableScan,
  alignLeft,
  compareBytes,
  copyWords,
  endLine,
  fixedReader,
  gunzipped,
  hexView,
  keyOrder,
  outputPipeline,
  putString,
  putText,
  runCommand,
  seeking,
  serveAsWorker,
  shown,
} from "mqflc/runtime";

const TEXT_APP_PAY_M = hexView("c1d7d74bd7c1e84bd4");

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
 * @param {ThreadContext} thread
 */
function writeRows(records, out, thread) {
  const { view } = records;
  const tokeyOrder = keyOrder(thread, "TOKEY", 0, 20);
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    // TOKEY DSNAME = 'SYS1'
    copyWords(view, at, tokeyOrder.view, tokeyOrder.next, 20);
    tokeyOrder.watch(records);
    if (view.getUint32(at) > 0xe2e8e2f1) return tokeyOrder.stop(records);
    // FROMKEY DSNAME = 'APP.PAY.M'
    if (!(compareBytes(view, at, TEXT_APP_PAY_M, 0, 9) >= 0)) continue;
    let end = out.reserve(81);
    end = alignLeft(out, end, putText(out, end, view, at, 20, SHOWN_CP037), 20); // DSNAME
    endLine(out, end);
    out.rows++;
  }
}

/**
 * Whether a record lies before FROMKEY DSNAME = 'APP.PAY.M'.
 * @param {Batch} records
 */
function isBelowKey(records) {
  const { row, view } = records;
  const at = row * 37;

  return true && compareBytes(view, at, TEXT_APP_PAY_M, 0, 9) < 0;
}

/** @type {ReaderSpec} */
const FILES = {
  datasets: [{ name: { kind: "dsname", name: "FILES" }, keyed: true }],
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

const scanFiles = new TableScan(seeking(fixedReader(FILES), isBelowKey), {
  sequential: "each file",
});

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(21);
      end = putString(out, end, "DSNAME              ");
      endLine(out, end);
      end = out.reserve(21);
      end = putString(out, end, "--------------------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT DSNAME\n  FROM FILES\n  FROMKEY DSNAME = 'APP.PAY.M'\n  TOKEY DSNAME = 'SYS1'\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: outputPipeline(scanFiles, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
