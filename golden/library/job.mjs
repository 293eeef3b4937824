// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME, EXTENTS, COST, REFDATE FROM FILES LIMIT 1

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, Run, RunOptions, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  CSV_SPECIALS,
  DateTable,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  TableScan,
  checkedDate,
  copyWords,
  csvHeader,
  csvOnTerminal,
  csvSpelling,
  csvText,
  dateValue,
  decimalText,
  fixedReader,
  gunzipped,
  isEntryPoint,
  isNull,
  libraryRows,
  onTerminal,
  ordinalDate,
  outputPipeline,
  putDate,
  putDecimal,
  putInteger,
  readShortKey,
  runCommand,
  runLibrary,
  serveAsWorker,
  shortPacked,
  textValue,
  writeShortKey,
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
    let end = out.reserve(100);
    end = csvText(out, end, view, at, 20, CSV_CP037, guard); // DSNAME
    out.bytes[end++] = 0x2c;
    end = putInteger(out, end, extents); // EXTENTS
    out.bytes[end++] = 0x2c;
    end = putDecimal(out, end, cost, 2); // COST
    out.bytes[end++] = 0x2c;
    end = putDate(out, end, refdate, DATES); // REFDATE
    out.bytes[end++] = 0x0a;
    out.end = end;
    if (++out.rows === 1) return;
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
      csvHeader(out, ["DSNAME", "EXTENTS", "COST", "REFDATE"], settings.formulaGuard);
    },
  };
}

/**
 * Passes on each row, to be taken in order on one thread.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows_2(records, out) {
  const { view } = records;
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
    const entry = out.reserve(36);
    const entries = out.view;
    entries.setInt32(entry, 36, true);
    // DSNAME
    copyWords(view, at, entries, entry + 4, 20);
    // EXTENTS
    writeShortKey(entries, entry + 24, extents);
    // COST
    writeShortKey(entries, entry + 28, cost);
    // REFDATE
    writeShortKey(entries, entry + 32, refdate);
    out.end = entry + 36;
    if (++out.rows === 1) return;
  }
}

const scanFiles_2 = new TableScan(fixedReader(FILES));

/**
 * The rows as the library gives them.
 * @param {Batch} rows
 */
function toObjects(rows) {
  const objects = [];
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const extents = readShortKey(view, at + 24);
    const cost = readShortKey(view, at + 28);
    const refdate = readShortKey(view, at + 32);
    objects.push({
      DSNAME: textValue(view, at + 4, 20, CP037),
      EXTENTS: extents,
      COST: isNull(cost) ? null : decimalText(cost, 2),
      REFDATE: dateValue(refdate),
    });
  }
  return objects;
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT DSNAME, EXTENTS, COST, REFDATE FROM FILES LIMIT 1\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [
    {
      rows: outputPipeline(scanFiles, writeRows, 1),
      format: startOutput,
      filterWrite: onTerminal(csvOnTerminal),
    },
  ],
  objects: { rows: outputPipeline(scanFiles_2, writeRows_2, 1), toObjects },
  Executor: ParallelExecutor,
  Progress: Progress,
};

/**
 * Runs every statement, as the command does.
 * @param {RunOptions} [options]
 */
export function run(options) {
  return runLibrary(job, import.meta.url, options);
}

/**
 * Gives the rows of the last statement, instead of writing them.
 * @param {RunOptions} [options]
 */
export function rows(options) {
  return libraryRows(job, import.meta.url, options);
}

if (!serveAsWorker() && isEntryPoint(import.meta.url)) runCommand(job);
