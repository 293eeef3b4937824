// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT ORDER-NO, PRICE(1), PRICE(2)
//     FROM ORDERS
//     WHERE IS-OPEN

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
  parallelVariableReader,
  putDecimal,
  putInteger,
  putString,
  runCommand,
  serveAsWorker,
  shortPacked,
  zoned,
} from "mqflc/runtime";

const ITEM_COUNT = { name: "ITEM-COUNT", offset: 2, length: 1, type: "zoned decimal" };

const ITEM_COUNT_2 = {
  name: "ITEM-COUNT",
  offset: 2,
  length: 1,
  type: "DEPENDING ON count from 0 to 3",
};

const PRICE_1 = { name: "PRICE(1)", offset: 3, length: 3, type: "packed decimal" };
const PRICE_2 = { name: "PRICE(2)", offset: 6, length: 3, type: "packed decimal" };

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { bytes, view, starts, lengths } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const length = lengths[row];
    const at = starts[row];
    let itemCount;
    let unused;
    // STATE IN ('N', 'P')
    if (!(
      length +
        (unused ??=
          (3 -
            (itemCount ??=
              length >= 3
                ? checkedCount(
                    zoned(records, at + 2, 1, ITEM_COUNT),
                    0,
                    3,
                    records,
                    at + 2,
                    ITEM_COUNT_2,
                  )
                : NaN)) *
          3) >=
        13 &&
      (bytes[at - unused + 12] === 0xd5 || bytes[at - unused + 12] === 0xd7)
    ))
      continue;
    const orderNo = length >= 2 ? view.getUint16(at) : NaN;
    itemCount ??=
      length >= 3
        ? checkedCount(zoned(records, at + 2, 1, ITEM_COUNT), 0, 3, records, at + 2, ITEM_COUNT_2)
        : NaN;
    const price1 = itemCount >= 1 && length >= 6 ? shortPacked(records, at + 3, 3, PRICE_1) : NaN;
    const price2 = itemCount >= 2 && length >= 9 ? shortPacked(records, at + 6, 3, PRICE_2) : NaN;
    let end = out.reserve(48);
    end = alignRight(out, end, putInteger(out, end, orderNo), 8); // ORDER-NO
    end = putString(out, end, "  ");
    end = alignRight(out, end, putDecimal(out, end, price1, 2), 8); // PRICE(1)
    end = putString(out, end, "  ");
    end = alignRight(out, end, putDecimal(out, end, price2, 2), 8); // PRICE(2)
    endLine(out, end);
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
  scratchLength: 13,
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
  return {
    header: (out) => {
      let end = out.reserve(29);
      end = putString(out, end, "ORDER-NO  PRICE(1)  PRICE(2)");
      endLine(out, end);
      end = out.reserve(29);
      end = putString(out, end, "--------  --------  --------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT ORDER-NO, PRICE(1), PRICE(2)\n  FROM ORDERS\n  WHERE IS-OPEN\n",
  needs: [{ kind: "dsname", name: "ORDERS" }],
  statements: [{ rows: outputPipeline(scanOrders, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
