// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT * FROM ORDERS TYPE HEAD ORDER BY NAME

/** @import { Batch, CompiledJob, Format, NestedRow, ReaderSpec, RowBuffer, Sorter, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  Cursor,
  JsonRow,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  Sort,
  TableScan,
  checkedCount,
  copyRecord,
  copyWords,
  familyReader,
  fixedReader,
  gunzipped,
  isNull,
  jsonKey,
  jsonKeys,
  jsonNull,
  jsonSpelling,
  jsonString,
  outputPipeline,
  putDecimal,
  putInteger,
  putText,
  runCommand,
  serveAsWorker,
  shortPacked,
  zoned,
} from "mqflc/runtime";

/**
 * The record's type: 1 for HEAD, 2 for ITEM, else 0.
 * @param {Batch} records
 */
function typeOf(records) {
  const { row, bytes } = records;
  const at = row * 9;

  return bytes[at] === 0xc8 ? 1 : bytes[at] === 0xc9 ? 2 : 0;
}

/** @type {NestedRow} */
const NESTED_ROW = new JsonRow(0);

const KEYS = jsonKeys(["KIND", "CUSTOMER", "ITEM"]);

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const JSON_CP037 = new PairAlphabet(CP037, jsonSpelling);
const KEYS_2 = jsonKeys(["NAME", "TOWN"]);
const KEYS_3 = jsonKeys(["KIND", "PRICE", "LOTS", "QTY"]);
const PRICE = { name: "PRICE", offset: 1, length: 3, type: "packed decimal" };
const LOTS = { name: "LOTS", offset: 4, length: 1, type: "zoned decimal" };
const qty = new Cursor({ name: "QTY", id: 0 });
const LOTS_2 = { name: "LOTS", offset: 4, length: 1, type: "DEPENDING ON count from 0 to 2" };
const QTY = { name: "QTY", offset: 5, length: 2, type: "zoned decimal", slides: true };

/**
 * Writes the elements of QTY.
 * @param {Batch} records
 */
function writeQty(records) {
  const { row } = records;
  const out = NESTED_ROW;
  const at = row * 9;
  let lots;
  // UNNEST QTY
  qty.start(
    records,
    (lots ??= checkedCount(zoned(records, at + 4, 1, LOTS), 0, 2, records, at + 4, LOTS_2)),
    0,
    2,
  );
  while (qty.next()) {
    out.nextElement(records);
    const qty_2 = zoned(records, at + qty.shift + 5, 2, QTY);
    let end = out.reserve(9);
    end = isNull(qty_2) ? jsonNull(out, end) : putInteger(out, end, qty_2); // QTY
    out.end = end;
  }
}

/**
 * Writes a record of the type ITEM.
 * @param {Batch} records
 */
function writeItem(records) {
  const { row, view } = records;
  const out = NESTED_ROW;
  const at = row * 9;
  const itemStart = out.openStruct();
  const price = shortPacked(records, at + 1, 3, PRICE);
  const lots = zoned(records, at + 4, 1, LOTS);
  let end = out.reserve(65);
  end = jsonKey(out, end, KEYS_3[0]);
  end = jsonString(out, end, putText(out, end + 1, view, at, 1, JSON_CP037)); // KIND
  end = jsonKey(out, end, KEYS_3[1]);
  end = isNull(price) ? jsonNull(out, end) : putDecimal(out, end, price, 2); // PRICE
  end = jsonKey(out, end, KEYS_3[2]);
  end = isNull(lots) ? jsonNull(out, end) : putInteger(out, end, lots); // LOTS
  end = jsonKey(out, end, KEYS_3[3]);
  out.end = end;
  const qtyStart = out.openList();
  writeQty(records);
  out.closeTable(qtyStart, qty);
  out.closeStruct(itemStart);
}

/**
 * Writes a record as a nested row.
 * @param {Batch} records
 * @param {ThreadContext} thread
 */
function writeRecord(records, thread) {
  const { row, view } = records;
  const out = NESTED_ROW;
  const at = row * 9;
  out.begin(records);
  let end = out.reserve(32);
  end = jsonKey(out, end, KEYS[0]);
  end = jsonString(out, end, putText(out, end + 1, view, at, 1, JSON_CP037)); // KIND
  end = jsonKey(out, end, KEYS[1]);
  out.end = end;
  const customerStart = out.openStruct();
  end = out.reserve(76);
  end = jsonKey(out, end, KEYS_2[0]);
  end = jsonString(out, end, putText(out, end + 1, view, at + 1, 5, JSON_CP037)); // NAME
  end = jsonKey(out, end, KEYS_2[1]);
  end = jsonString(out, end, putText(out, end + 1, view, at + 6, 3, JSON_CP037)); // TOWN
  out.end = end;
  out.closeStruct(customerStart);
  end = out.reserve(8);
  end = jsonKey(out, end, KEYS[2]);
  out.end = end;
  out.putChildren(records, 2, writeItem, thread);
  out.finish(records);
}

/**
 * Makes entries that sort by NAME.
 * @param {Batch} records
 * @param {Sorter} sorter
 * @param {ThreadContext} thread
 */
function collectRows(records, sorter, thread) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 9;
    const type = typeOf(records);
    // TYPE HEAD
    if (type !== 1) continue;
    writeRecord(records, thread);
    const entry = sorter.add((35 + NESTED_ROW.end) & ~3);
    const entries = sorter.view;
    // ORDER BY NAME
    entries.setInt32(entry + 4, view.getInt32(at + 1, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 5, true) & 0xff) | 0x40404000, true);
    entries.setFloat64(entry + 20, 0, true);
    entries.setInt32(entry + 28, NESTED_ROW.end, true);
    copyWords(NESTED_ROW.view, 0, entries, entry + 32, NESTED_ROW.end);
  }
}

/** @type {ReaderSpec} */
const ORDERS = {
  datasets: [{ name: { kind: "dsname", name: "ORDERS" } }],
  recfm: "FB",
  lrecl: 9,
  codepage: "cp037",
  isEbcdic: true,
  probes: [
    ["text", 0, 1],
    ["other", 6, 3],
  ],
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const scanOrders = new TableScan(
  familyReader(fixedReader(ORDERS), { head: 1, parents: [0, 0, 1], typeOf }),
);

const sorted = new Sort(scanOrders, collectRows, { keyLength: 8 });

/**
 * Writes each row of the result.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function writeRows(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    copyRecord(
      out,
      view,
      at + view.getInt32(at, true) - ((view.getInt32(at + 28, true) + 3) & ~3),
      view.getInt32(at + 28, true),
    );
    out.rows++;
  }
}

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {};
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT * FROM ORDERS TYPE HEAD ORDER BY NAME\n",
  needs: [{ kind: "dsname", name: "ORDERS" }],
  statements: [{ rows: outputPipeline(sorted, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
