// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT * FROM ORDERS WHERE ITEM-COUNT > 0 CREATE DD OUT

/** @import { Batch, Format, Job, RowBuffer, SourceSpec } from "mqflc/runtime" */
import {
  Scan,
  copyRecord,
  emit,
  framedFormat,
  main,
  serveAsWorker,
  spreadVariableSource,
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

/** @type {SourceSpec} */
const ORDERS = {
  datasets: [{ name: { kind: "dsname", name: "ORDERS" } }],
  recfm: "V",
  lrecl: 13,
  codepage: "cp037",
  isEbcdic: true,
  assumed: ["codepage"],
  scratchLength: 3,
  keepsStored: true,
};

const allRecords = new Scan(spreadVariableSource(ORDERS));

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return framedFormat(ORDERS);
}

/** @type {Job} */
const job = {
  query: "SELECT * FROM ORDERS WHERE ITEM-COUNT > 0 CREATE DD OUT\n",
  needs: [{ kind: "dsname", name: "ORDERS" }],
  statements: [
    {
      rows: emit(allRecords, writeRows),
      format: startOutput,
      target: { kind: "ddname", name: "OUT" },
    },
  ],
};

if (!serveAsWorker()) main(job);
