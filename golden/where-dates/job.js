// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME, REFDATE
//     FROM FILES
//     WHERE REFDATE < *-90 AND REFDATE <> 0

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  DateTable,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  TableScan,
  alignLeft,
  checkedDate,
  dateOf,
  differs,
  endLine,
  fixedReader,
  gunzipped,
  ordinalDate,
  outputPipeline,
  putDate,
  putString,
  putText,
  runCommand,
  serveAsWorker,
  shortPacked,
  shown,
} from "mqflc/runtime";

const REFDATE = { name: "REFDATE", offset: 33, length: 4, type: "date YYYYDDD" };

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const SHOWN_CP037 = new PairAlphabet(CP037, shown);
const DATES = new DateTable("YYYY-MM-DD");

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {ThreadContext} thread
 */
function writeRows(records, out, thread) {
  const { view } = records;
  const settings = thread.settings;
  const daysAgo90 = dateOf(settings.today - 90);
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    // REFDATE < *-90
    const refdate = checkedDate(
      ordinalDate(shortPacked(records, at + 33, 4)),
      records,
      at + 33,
      REFDATE,
    );
    if (!(refdate < daysAgo90)) continue;
    // REFDATE <> 0
    if (!differs(refdate, 0)) continue;
    let end = out.reserve(103);
    end = alignLeft(out, end, putText(out, end, view, at, 20, SHOWN_CP037), 20); // DSNAME
    end = putString(out, end, "  ");
    end = alignLeft(out, end, putDate(out, end, refdate, DATES), 10); // REFDATE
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
      let end = out.reserve(33);
      end = putString(out, end, "DSNAME                REFDATE   ");
      endLine(out, end);
      end = out.reserve(33);
      end = putString(out, end, "--------------------  ----------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT DSNAME, REFDATE\n  FROM FILES\n  WHERE REFDATE < *-90 AND REFDATE <> 0\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: outputPipeline(scanFiles, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
