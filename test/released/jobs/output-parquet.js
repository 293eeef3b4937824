// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT VOLSER, COST, REFDATE FROM FILES

/** @import { Batch, Format, Job, RowBuffer, Run, SourceSpec } from "mqflc/runtime" */
import {
  Scan,
  checkedDate,
  dateCell,
  emit,
  endCells,
  exactAlphabet,
  fixedSource,
  int32Cell,
  main,
  ordinalDate,
  parquetFormat,
  putText,
  serveAsWorker,
  shortPacked,
  textCell,
} from "mqflc/runtime";

const PARQUET_COLUMNS = [
  { name: "VOLSER", type: "BYTE_ARRAY" },
  { name: "COST", type: "INT32", precision: 7, scale: 2 },
  { name: "REFDATE", type: "INT32", isDate: true },
];

const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };
const REFDATE = { name: "REFDATE", offset: 33, length: 4, type: "date YYYYDDD" };

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const EXACT_CP037 = exactAlphabet(CP037);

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
    let end = out.reserve(98) + 4;
    end = textCell(out, end, putText(out, end + 4, view, at + 20, 6, EXACT_CP037)); // VOLSER
    end = int32Cell(out, end, cost); // COST
    end = dateCell(out, end, refdate); // REFDATE
    endCells(out, end);
    out.rows++;
  }
}

/** @type {SourceSpec} */
const FILES = {
  datasets: [{ name: { kind: "dsname", name: "FILES" } }],
  recfm: "FB",
  lrecl: 37,
  codepage: "cp037",
  isEbcdic: true,
};

const allRecords = new Scan(fixedSource(FILES));

/**
 * The part of the output that sees the rows in order.
 * @param {Run} run
 * @returns {Format}
 */
function startOutput(run) {
  return parquetFormat(PARQUET_COLUMNS, run);
}

/** @type {Job} */
const job = {
  query: "SELECT VOLSER, COST, REFDATE FROM FILES\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: emit(allRecords, writeRows), format: startOutput }],
};

if (!serveAsWorker()) main(job);
