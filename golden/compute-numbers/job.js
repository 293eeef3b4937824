// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME, COST * EXTENTS + 1 AS TOTAL,
//          CASE WHEN EXTENTS > 0 THEN ROUND(COST / EXTENTS, 2) END AS EACH,
//          * - REFDATE AS IDLE
//     FROM FILES

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  ExpressionSite,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  TableScan,
  alignLeft,
  alignRight,
  checkedDate,
  dateOf,
  dayNumber,
  divide,
  endLine,
  fixedReader,
  gunzipped,
  ordinalDate,
  outputPipeline,
  putDecimal,
  putInteger,
  putString,
  putText,
  recordOrigin,
  runCommand,
  scaleDown,
  serveAsWorker,
  shortPacked,
  shown,
} from "mqflc/runtime";

const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };
const site = new ExpressionSite("COST / EXTENTS", 0);

/**
 * The record of FILES that the current row has.
 * @param {Batch} records
 */
function origin(records) {
  return recordOrigin(0, records);
}

const REFDATE = { name: "REFDATE", offset: 33, length: 4, type: "date YYYYDDD" };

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
  const settings = thread.settings;
  const watched = site.watch(records, thread, origin);
  const today = dateOf(settings.today);
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const cost = shortPacked(records, at + 29, 4, COST);
    const extents = view.getUint16(at + 27);
    const total = cost * extents + 0 + 100;
    const each =
      extents > 0 ? Number(scaleDown(Number(divide(cost, extents, 4, watched)), 4, "round")) : NaN;
    const refdate = checkedDate(
      ordinalDate(shortPacked(records, at + 33, 4)),
      records,
      at + 33,
      REFDATE,
    );
    const idle = dayNumber(today) - dayNumber(refdate);
    let end = out.reserve(151);
    end = alignLeft(out, end, putText(out, end, view, at, 20, SHOWN_CP037), 20); // DSNAME
    end = putString(out, end, "  ");
    end = alignRight(out, end, putDecimal(out, end, total, 2), 14); // TOTAL
    end = putString(out, end, "  ");
    end = alignRight(out, end, putDecimal(out, end, each, 2), 10); // EACH
    end = putString(out, end, "  ");
    end = alignRight(out, end, putInteger(out, end, idle), 8); // IDLE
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
      let end = out.reserve(59);
      end = putString(out, end, "DSNAME                         TOTAL        EACH      IDLE");
      endLine(out, end);
      end = out.reserve(59);
      end = putString(out, end, "--------------------  --------------  ----------  --------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "SELECT DSNAME, COST * EXTENTS + 1 AS TOTAL,\n       CASE WHEN EXTENTS > 0 THEN ROUND(COST / EXTENTS, 2) END AS EACH,\n       * - REFDATE AS IDLE\n  FROM FILES\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: outputPipeline(scanFiles, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
