// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT VOLSER, COST, REFDATE
//     FROM FILES
//     ORDER BY VOLSER
//     FORMAT OPTIONS TOTALS DUPLICATE(VOLSER) DATE = DD.MM.YYYY

/** @import { Batch, Format, Job, RowBuffer, Sorter, SourceSpec } from "mqflc/runtime" */
import {
  DateTable,
  DecimalTotal,
  KeptText,
  Scan,
  Sort,
  alignLeft,
  alignRight,
  checkedDate,
  eachBatch,
  emit,
  endLine,
  fixedSource,
  main,
  ordinalDate,
  putDate,
  putDecimal,
  putString,
  putText,
  readShortKey,
  serveAsWorker,
  shortPacked,
  shownAlphabet,
  writeShortKey,
} from "mqflc/runtime";

const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };
const REFDATE = { name: "REFDATE", offset: 33, length: 4, type: "date YYYYDDD" };

/**
 * Makes entries that sort by VOLSER.
 * @param {Batch} records
 * @param {Sorter} sorter
 */
function collectRows(records, sorter) {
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
    const entry = sorter.add(28);
    const entries = sorter.view;
    // ORDER BY VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 20, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 24, true) & 0xffff) | 0x40400000, true);
    // COST
    writeShortKey(entries, entry + 20, cost);
    // REFDATE
    writeShortKey(entries, entry + 24, refdate);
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
const sorted = new Sort(allRecords, collectRows, { keyLength: 8 });

/**
 * Passes on each row of the result, to be taken in order on one thread.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function writeRows(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const cost = readShortKey(view, at + 20);
    const refdate = readShortKey(view, at + 24);
    const entry = out.reserve(20);
    const entries = out.view;
    entries.setInt32(entry, 20, true);
    // VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 4, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 8, true) & 0xffff) | 0x40400000, true);
    // COST
    writeShortKey(entries, entry + 12, cost);
    // REFDATE
    writeShortKey(entries, entry + 16, refdate);
    out.end = entry + 20;
    out.rows++;
  }
}

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const SHOWN_CP037 = shownAlphabet(CP037);
const DATES = new DateTable("DD.MM.YYYY");

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  const lastVolser = new KeptText(6);
  const totalCost = new DecimalTotal();
  return {
    header: (out) => {
      let end = out.reserve(43);
      end = putString(out, end, "VOLSER                    COST  REFDATE   ");
      endLine(out, end);
      end = out.reserve(43);
      end = putString(out, end, "------  ----------------------  ----------");
      endLine(out, end);
    },
    rows: eachBatch((rows, out) => {
      const { view, starts } = rows;
      for (let row = rows.row; row < rows.count; rows.row = ++row) {
        const at = starts[row];
        const cost = readShortKey(view, at + 12);
        const refdate = readShortKey(view, at + 16);
        let end = out.reserve(80);
        end = alignLeft(
          out,
          end,
          lastVolser.equals(view, at + 4) ? end : putText(out, end, view, at + 4, 6, SHOWN_CP037),
          6,
        ); // VOLSER
        end = putString(out, end, "  ");
        end = alignRight(out, end, putDecimal(out, end, cost, 2), 22); // COST
        end = putString(out, end, "  ");
        end = alignLeft(out, end, putDate(out, end, refdate, DATES), 10); // REFDATE
        endLine(out, end);
        lastVolser.keep(view, at + 4);
        totalCost.add(cost);
      }
    }),
    footer: (out) => {
      let end = out.reserve(43);
      end = putString(out, end, "------  ----------------------  ----------");
      endLine(out, end);
      end = out.reserve(65);
      end = putString(out, end, "      ");
      end = putString(out, end, "  ");
      end = alignRight(out, end, putDecimal(out, end, totalCost.total, 2), 22); // COST
      end = putString(out, end, "  ");
      end = putString(out, end, "          ");
      endLine(out, end);
    },
  };
}

/** @type {Job} */
const job = {
  query:
    "SELECT VOLSER, COST, REFDATE\n  FROM FILES\n  ORDER BY VOLSER\n  FORMAT OPTIONS TOTALS DUPLICATE(VOLSER) DATE = DD.MM.YYYY\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: emit(sorted, writeRows), format: startOutput }],
};

if (!serveAsWorker()) main(job);
