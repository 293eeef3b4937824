// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT CUSTOMER, PART, PRICE FROM ORDERS TYPE ITEM WHERE PART = 'P1'

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, Run, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  CSV_SPECIALS,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  TableScan,
  csvHeader,
  csvOnTerminal,
  csvSpelling,
  csvText,
  fixedReader,
  gunzipped,
  onTerminal,
  outputPipeline,
  putDecimal,
  runCommand,
  serveAsWorker,
  shortPacked,
  withAncestors,
} from "mqflc/runtime";

/**
 * The record's type: 1 for HEAD, 2 for ITEM, else 0.
 * @param {Batch} records
 */
function typeOf(records) {
  const { row, bytes } = records;
  const at = row * 6;

  return bytes[at] === 0xc8 ? 1 : bytes[at] === 0xc9 ? 2 : 0;
}

const PRICE = { name: "PRICE", offset: 3, length: 3, type: "packed decimal" };

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const CSV_CP037 = new PairAlphabet(CP037, csvSpelling, CSV_SPECIALS);

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {ThreadContext} thread
 */
function writeRows(records, out, thread) {
  const { view } = records;
  const settings = thread.settings;
  const lineage = records.lineage;
  const head = records.lineage.ancestors[0];
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 6;
    const type = typeOf(records);
    // TYPE ITEM
    if (type !== 2) {
      lineage.meet(type);
      continue;
    }
    // PART = 'P1'
    if (view.getUint16(at + 1) !== 0xd7f1) continue;
    const hasCustomer = head.length >= 0;
    const price = shortPacked(records, at + 3, 3, PRICE);
    const guard = settings.formulaGuard;
    let end = out.reserve(40);
    if (hasCustomer) end = csvText(out, end, head.view, head.at + 1, 5, CSV_CP037, guard); // CUSTOMER
    out.bytes[end++] = 0x2c;
    end = csvText(out, end, view, at + 1, 2, CSV_CP037, guard); // PART
    out.bytes[end++] = 0x2c;
    end = putDecimal(out, end, price, 2); // PRICE
    out.bytes[end++] = 0x0a;
    out.end = end;
    out.rows++;
  }
}

/** @type {ReaderSpec} */
const ORDERS = {
  datasets: [{ name: { kind: "dsname", name: "ORDERS" } }],
  recfm: "FB",
  lrecl: 6,
  codepage: "cp037",
  isEbcdic: true,
  probes: [
    ["text", 0, 1],
    ["other", 3, 3],
  ],
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const scanOrders = new TableScan(
  withAncestors(fixedReader(ORDERS), { types: [1], top: 0, typeOf }),
);

/**
 * The part of the output that sees the rows in order.
 * @param {Run} run
 * @returns {Format}
 */
function startOutput(run) {
  const { settings } = run;
  return {
    header: (out) => {
      csvHeader(out, ["CUSTOMER", "PART", "PRICE"], settings.formulaGuard);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT CUSTOMER, PART, PRICE FROM ORDERS TYPE ITEM WHERE PART = 'P1'\n",
  needs: [{ kind: "dsname", name: "ORDERS" }],
  statements: [
    {
      rows: outputPipeline(scanOrders, writeRows),
      format: startOutput,
      filterWrite: onTerminal(csvOnTerminal),
    },
  ],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
