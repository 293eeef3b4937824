// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT ORDER-NO, ITEM-COUNT, RECORD_LENGTH()
//     FROM ORDERS TYPE ORDER-LINES

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer } from "mqflc/runtime" */
import {
  ADVISOR,
  ParallelExecutor,
  Progress,
  TableScan,
  alignRight,
  checkedCount,
  endLine,
  gunzipped,
  outputPipeline,
  putInteger,
  putString,
  runCommand,
  serveAsWorker,
  skippingLast,
  streamReader,
  withAncestors,
  zoned,
} from "mqflc/runtime";

/**
 * The record's type: 1 for ORDER-HEAD, 2 for ORDER-LINES, else 0.
 * @param {Batch} records
 */
function typeOf(records) {
  const { row, bytes, starts, lengths } = records;
  const length = lengths[row];
  const at = starts[row];

  return length >= 1 && bytes[at] === 0xc8 ? 1 : length >= 1 && bytes[at] === 0xd3 ? 2 : 0;
}

const ORDER_NO = { name: "ORDER-NO", offset: 1, length: 3, type: "zoned decimal", slides: true };
const ITEM_COUNT = { name: "ITEM-COUNT", offset: 1, length: 1, type: "zoned decimal" };

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { starts, lengths } = records;
  const lineage = records.lineage;
  const orderHead = records.lineage.ancestors[0];
  for (let row = records.row; row < records.count; records.row = ++row) {
    const length = lengths[row];
    const at = starts[row];
    const type = typeOf(records);
    // TYPE ORDER-LINES
    if (type !== 2) {
      lineage.meet(type);
      continue;
    }
    const orderNo =
      orderHead.length >= 0 && orderHead.length >= 4
        ? zoned(orderHead, orderHead.at + 1, 3, ORDER_NO)
        : NaN;
    const itemCount = length >= 2 ? zoned(records, at + 1, 1, ITEM_COUNT) : NaN;
    const recordLength = length;
    let end = out.reserve(52);
    end = alignRight(out, end, putInteger(out, end, orderNo), 8); // ORDER-NO
    end = putString(out, end, "  ");
    end = alignRight(out, end, putInteger(out, end, itemCount), 10); // ITEM-COUNT
    end = putString(out, end, "  ");
    end = alignRight(out, end, putInteger(out, end, recordLength), 15); // RECORD_LENGTH()
    endLine(out, end);
    out.rows++;
  }
}

/** @type {ReaderSpec} */
const ORDERS = {
  datasets: [{ name: { kind: "dsname", name: "ORDERS" }, skipLast: 1, headerBytes: 2 }],
  recfm: "STREAM",
  lrecl: 10,
  codepage: "cp037",
  isEbcdic: true,
  scratchLength: 2,
  probes: [["other", 2, 2]],
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const ITEM_COUNT_2 = {
  name: "ITEM-COUNT",
  offset: 1,
  length: 1,
  type: "DEPENDING ON count from 1 to 4",
};

/**
 * How long a record is.
 * @param {Batch} records
 */
function recordLength_2(records) {
  const { row, starts, lengths } = records;
  const length = lengths[row];
  const at = starts[row];
  let itemCount;
  let unused;
  const type = typeOf(records);
  // ORDER-HEAD
  if (type === 1) return 4;
  // ORDER-LINES
  if (type === 2)
    return (
      10 -
      (unused ??=
        (4 -
          (itemCount ??=
            length >= 2
              ? checkedCount(
                  zoned(records, at + 1, 1, ITEM_COUNT),
                  1,
                  4,
                  records,
                  at + 1,
                  ITEM_COUNT_2,
                )
              : NaN)) *
        2)
    );
  return undefined;
}

const scanOrders = new TableScan(
  withAncestors(skippingLast(streamReader(ORDERS, { lengthOf: recordLength_2, reach: 2 })), {
    types: [1],
    top: 0,
    typeOf,
  }),
);

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(38);
      end = putString(out, end, "ORDER-NO  ITEM-COUNT  RECORD_LENGTH()");
      endLine(out, end);
      end = out.reserve(38);
      end = putString(out, end, "--------  ----------  ---------------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT ORDER-NO, ITEM-COUNT, RECORD_LENGTH()\n  FROM ORDERS TYPE ORDER-LINES\n",
  needs: [{ kind: "dsname", name: "ORDERS" }],
  statements: [{ rows: outputPipeline(scanOrders, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
