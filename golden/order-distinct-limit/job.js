// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT EXTENTS, DSNAME
//     FROM FILES
//     ORDER DISTINCT BY EXTENTS
//     LIMIT 2

/** @import { Batch, Format, Job, RowBuffer, Sorter, SourceSpec } from "mqflc/runtime" */
import {
  Scan,
  Sort,
  alignLeft,
  alignRight,
  copyWords,
  emit,
  endLine,
  fixedSource,
  main,
  putInteger,
  putString,
  putText,
  readShortKey,
  serveAsWorker,
  shownAlphabet,
  writeShortKey,
} from "mqflc/runtime";

/**
 * Makes entries that sort by EXTENTS.
 * @param {Batch} records
 * @param {Sorter} sorter
 */
function collectRows(records, sorter) {
  const { view } = records;
  const worstExtents = readShortKey(sorter.worstKey(4, false), 0);
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const extents = view.getUint16(at + 27);
    if (extents > worstExtents) continue;
    const entry = sorter.add(36);
    const entries = sorter.view;
    // ORDER BY EXTENTS
    writeShortKey(entries, entry + 4, extents);
    if (sorter.drops(entry)) continue;
    if (sorter.dropsRepeat(entry)) continue;
    // DSNAME
    copyWords(view, at, entries, entry + 16, 20);
  }
}

/** @type {SourceSpec} */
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
};

const allRecords = new Scan(fixedSource(FILES));
const sorted = new Sort(allRecords, collectRows, { keyLength: 4, distinct: true, limit: 2 });

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const SHOWN_CP037 = shownAlphabet(CP037);

/**
 * Writes each row of the result.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function writeRows(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const extents = readShortKey(view, at + 4);
    let end = out.reserve(96);
    end = alignRight(out, end, putInteger(out, end, extents), 7); // EXTENTS
    end = putString(out, end, "  ");
    end = alignLeft(out, end, putText(out, end, view, at + 16, 20, SHOWN_CP037), 20); // DSNAME
    endLine(out, end);
    if (++out.rows === 2) return;
  }
}

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(30);
      end = putString(out, end, "EXTENTS  DSNAME              ");
      endLine(out, end);
      end = out.reserve(30);
      end = putString(out, end, "-------  --------------------");
      endLine(out, end);
    },
  };
}

/** @type {Job} */
const job = {
  query: "SELECT EXTENTS, DSNAME\n  FROM FILES\n  ORDER DISTINCT BY EXTENTS\n  LIMIT 2\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: emit(sorted, writeRows, 2), format: startOutput }],
};

if (!serveAsWorker()) main(job);
