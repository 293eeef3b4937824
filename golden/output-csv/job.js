// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT * FROM FILES

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, Run, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  CSV_SPECIALS,
  DateTable,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  TableScan,
  checkedDate,
  csvHeader,
  csvOnTerminal,
  csvSpelling,
  csvText,
  fixedReader,
  gunzipped,
  onTerminal,
  ordinalDate,
  outputPipeline,
  putDate,
  putDecimal,
  putHex,
  putInteger,
  runCommand,
  serveAsWorker,
  shortPacked,
} from "mqflc/runtime";

const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };
const REFDATE = { name: "REFDATE", offset: 33, length: 4, type: "date YYYYDDD" };

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const CSV_CP037 = new PairAlphabet(CP037, csvSpelling, CSV_SPECIALS);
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
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const extents = view.getUint16(at + 27);
    const cost = shortPacked(records, at + 29, 4, COST);
    const refdate = checkedDate(
      ordinalDate(shortPacked(records, at + 33, 4)),
      records,
      at + 33,
      REFDATE,
    );
    const guard = settings.formulaGuard;
    let end = out.reserve(128);
    end = csvText(out, end, view, at, 20, CSV_CP037, guard); // DSNAME
    out.bytes[end++] = 0x2c;
    end = csvText(out, end, view, at + 20, 6, CSV_CP037, guard); // VOLSER
    out.bytes[end++] = 0x2c;
    end = putHex(out, end, view, at + 26, 1); // FLAGS
    out.bytes[end++] = 0x2c;
    end = putInteger(out, end, extents); // EXTENTS
    out.bytes[end++] = 0x2c;
    end = putDecimal(out, end, cost, 2); // COST
    out.bytes[end++] = 0x2c;
    end = putDate(out, end, refdate, DATES); // REFDATE
    out.bytes[end++] = 0x0a;
    out.end = end;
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
 * @param {Run} run
 * @returns {Format}
 */
function startOutput(run) {
  const { settings } = run;
  return {
    header: (out) => {
      csvHeader(
        out,
        ["DSNAME", "VOLSER", "FLAGS", "EXTENTS", "COST", "REFDATE"],
        settings.formulaGuard,
      );
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT * FROM FILES\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [
    {
      rows: outputPipeline(scanFiles, writeRows),
      format: startOutput,
      filterWrite: onTerminal(csvOnTerminal),
    },
  ],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
