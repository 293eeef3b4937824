// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME, COST, REFDATE
//     FROM FILES
//     FORMAT OPTIONS NOSTRING

/** @import { Batch, CompiledJob, Dictionary, Format, ReaderSpec, RowBuffer } from "mqflc/runtime" */
import {
  ADVISOR,
  ParallelExecutor,
  Progress,
  TableScan,
  binaryOnTerminal,
  checkedDate,
  copyWords,
  fixedReader,
  gunzipped,
  isNull,
  onTerminal,
  ordinalDate,
  outputPipeline,
  runCommand,
  serveAsWorker,
  shortPacked,
  storedFormat,
} from "mqflc/runtime";

/**
 * What the output says of itself.
 * @type {Dictionary}
 */
const DICTIONARY = {
  recordLength: 30,
  columns: [
    { name: "DSNAME", offset: 0, length: 20, storage: "char", codepage: "cp037", nuls: "keep" },
    {
      name: "COST",
      offset: 20,
      length: 4,
      storage: "packed",
      scale: 2,
      codepage: "cp037",
      nullFlag: 28,
    },
    {
      name: "REFDATE",
      offset: 24,
      length: 4,
      storage: "packed",
      scale: 0,
      date: "YYYYDDD",
      codepage: "cp037",
      nullFlag: 29,
    },
  ],
};

const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };
const REFDATE = { name: "REFDATE", offset: 33, length: 4, type: "date YYYYDDD" };

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const cost = shortPacked(records, at + 29, 4, COST);
    const refdate = checkedDate(
      ordinalDate(shortPacked(records, at + 33, 4)),
      records,
      at + 33,
      REFDATE,
    );
    const end = out.reserve(30);
    // DSNAME
    copyWords(view, at, out.view, end, 20);
    // COST
    if (isNull(cost)) out.bytes.fill(0x40, end + 20, end + 24);
    else {
      out.view.setInt32(end + 20, view.getInt32(at + 29, true), true);
    }
    // REFDATE
    if (isNull(refdate)) out.bytes.fill(0x40, end + 24, end + 28);
    else {
      out.view.setInt32(end + 24, view.getInt32(at + 33, true), true);
    }
    out.bytes.fill(0x40, end + 28, end + 30);
    out.bytes[end + 28] = isNull(cost) ? 1 : 0;
    out.bytes[end + 29] = isNull(refdate) ? 1 : 0;
    out.end = end + 30;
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
  return storedFormat(DICTIONARY);
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT DSNAME, COST, REFDATE\n  FROM FILES\n  FORMAT OPTIONS NOSTRING\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [
    {
      rows: outputPipeline(scanFiles, writeRows),
      format: startOutput,
      filterWrite: onTerminal(binaryOnTerminal),
    },
  ],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
