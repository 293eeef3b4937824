// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT VOLSER, COST FROM FILES

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer } from "mqflc/runtime" */
import {
  ADVISOR,
  ParallelExecutor,
  Progress,
  TableScan,
  binaryOnTerminal,
  fixedReader,
  gunzipped,
  isNull,
  onTerminal,
  outputPipeline,
  runCommand,
  serveAsWorker,
  shortPacked,
} from "mqflc/runtime";

const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };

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
    const end = out.reserve(10);
    // VOLSER
    out.view.setInt32(end, view.getInt32(at + 20, true), true);
    out.view.setInt32(end + 4, view.getInt32(at + 24, true), true);
    // COST
    if (isNull(cost)) out.bytes.fill(0x40, end + 6, end + 10);
    else {
      out.view.setInt32(end + 6, view.getInt32(at + 29, true), true);
    }
    out.end = end + 10;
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
  return {};
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT VOLSER, COST FROM FILES\n",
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
