// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT ORDER-NO, OCCURRENCE(I), PRICE
//     FROM ORDERS LEFT JOIN UNNEST(ITEM) AS I
//     WHERE IS-OPEN

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  Cursor,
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

const i = new Cursor({ name: "ITEM", id: 0 });
const PRICE = { name: "PRICE", offset: 3, length: 3, type: "packed decimal", slides: true };

/**
 * Reads what is needed of each element, so that an invalid value skips its record.
 * @param {Batch} records
 */
function checkRecord(records) {
  const { row, starts, lengths } = records;
  const length = lengths[row];
  const at = starts[row];
  let itemCount;
  // UNNEST ITEM
  i.start(
    records,
    (itemCount ??=
      length >= 3
        ? checkedCount(zoned(records, at + 2, 1, ITEM_COUNT), 0, 3, records, at + 2, ITEM_COUNT_2)
        : NaN),
    0,
    3,
    length - 3,
  );
  while (i.nextOrNone()) {
    i.isMatched = true;
    const price =
      i.number > 0 && length - i.shift >= 6
        ? shortPacked(records, at + i.shift + 3, 3, PRICE)
        : NaN;
  }
  return true;
}

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {ThreadContext} thread
 */
function writeRows(records, out, thread) {
  const { bytes, view, starts, lengths } = records;
  const settings = thread.settings;
  const skips = settings.onInvalid === "skip";
  for (let row = records.row; row < records.count; records.row = ++row) {
    const length = lengths[row];
    const at = starts[row];
    let itemCount;
    let unused;
    let itemCount_2;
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
    if (skips) checkRecord(records);
    // UNNEST ITEM
    i.start(
      records,
      (itemCount_2 ??=
        length >= 3
          ? checkedCount(zoned(records, at + 2, 1, ITEM_COUNT), 0, 3, records, at + 2, ITEM_COUNT_2)
          : NaN),
      0,
      3,
      length - 3,
    );
    while (i.nextOrNone()) {
      i.isMatched = true;
      const orderNo = length >= 2 ? view.getUint16(at) : NaN;
      const occurrenceI = i.number || NaN;
      const price =
        i.number > 0 && length - i.shift >= 6
          ? shortPacked(records, at + i.shift + 3, 3, PRICE)
          : NaN;
      let end = out.reserve(53);
      end = alignRight(out, end, putInteger(out, end, orderNo), 8); // ORDER-NO
      end = putString(out, end, "  ");
      end = alignRight(out, end, putInteger(out, end, occurrenceI), 13); // OCCURRENCE(I)
      end = putString(out, end, "  ");
      end = alignRight(out, end, putDecimal(out, end, price, 2), 7); // PRICE
      endLine(out, end);
      out.rows++;
    }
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
      let end = out.reserve(33);
      end = putString(out, end, "ORDER-NO  OCCURRENCE(I)    PRICE");
      endLine(out, end);
      end = out.reserve(33);
      end = putString(out, end, "--------  -------------  -------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "SELECT ORDER-NO, OCCURRENCE(I), PRICE\n  FROM ORDERS LEFT JOIN UNNEST(ITEM) AS I\n  WHERE IS-OPEN\n",
  needs: [{ kind: "dsname", name: "ORDERS" }],
  statements: [{ rows: outputPipeline(scanOrders, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
