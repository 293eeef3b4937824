// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT * FROM ORDERS WHERE ITEM-COUNT > 0 CREATE DD OUT

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer } from "mqflc/runtime" */
import {
  ADVISOR,
  FileTarget,
  ParallelExecutor,
  Progress,
  TableScan,
  binaryOnTerminal,
  copyRecord,
  framedFormat,
  gunzipped,
  gzipped,
  onTerminal,
  outputPipeline,
  parallelVariableReader,
  runCommand,
  serveAsWorker,
  viewFrom,
  zoned,
} from "mqflc/runtime";

const ITEM_COUNT = { name: "ITEM-COUNT", offset: 2, length: 1, type: "zoned decimal" };

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { starts, lengths, stored } = records;
  const storedView = viewFrom(stored.bytes);
  for (let row = records.row; row < records.count; records.row = ++row) {
    const length = lengths[row];
    const at = starts[row];
    // ITEM-COUNT > 0
    const itemCount = length >= 3 ? zoned(records, at + 2, 1, ITEM_COUNT) : NaN;
    if (!(itemCount > 0)) continue;
    copyRecord(out, storedView, stored.starts[row], stored.lengths[row]);
    out.rows++;
  }
}

/** @type {ReaderSpec} */
const ORDERS = {
  datasets: [{ name: { kind: "dsname", name: "ORDERS" } }],
  recfm: "V",
  lrecl: 13,
  codepage: "cp037",
  isEbcdic: true,
  scratchLength: 3,
  keepsStored: true,
  assumed: ["codepage"],
  probes: [
    ["zoned", 2, 1],
    ["other", 12, 1],
  ],
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const scanOrders = new TableScan(parallelVariableReader(ORDERS));

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return framedFormat(ORDERS);
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT * FROM ORDERS WHERE ITEM-COUNT > 0 CREATE DD OUT\n",
  needs: [{ kind: "dsname", name: "ORDERS" }],
  statements: [
    {
      rows: outputPipeline(scanOrders, writeRows),
      format: startOutput,
      target: new FileTarget({ kind: "ddname", name: "OUT" }, gzipped),
      filterWrite: onTerminal(binaryOnTerminal),
    },
  ],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
