// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME, FLAGS
//     FROM FILES
//     WHERE VOLSER IN ('PRD001', 'PRD002') AND FLAGS ON B'10000000' AND COST IS NUMERIC

/** @import { Batch, Format, Job, RowBuffer, SourceSpec } from "mqflc/runtime" */
import {
  Scan,
  alignLeft,
  emit,
  endLine,
  fixedSource,
  isNull,
  isPreferredSign,
  main,
  putHex,
  putString,
  putText,
  serveAsWorker,
  shortPacked,
  shownAlphabet,
} from "mqflc/runtime";

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const SHOWN_CP037 = shownAlphabet(CP037);

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { bytes, view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    // VOLSER IN ('PRD001', 'PRD002')
    if (
      (view.getUint32(at + 20) !== 0xd7d9c4f0 || view.getUint16(at + 24) !== 0xf0f1) &&
      (view.getUint32(at + 20) !== 0xd7d9c4f0 || view.getUint16(at + 24) !== 0xf0f2)
    )
      continue;
    // FLAGS ON B'10000000'
    if ((bytes[at + 26] & 0x80) !== 0x80) continue;
    // COST IS NUMERIC
    if (!(!isNull(shortPacked(records, at + 29, 4)) && isPreferredSign(bytes[at + 32] & 15)))
      continue;
    let end = out.reserve(90);
    end = alignLeft(out, end, putText(out, end, view, at, 20, SHOWN_CP037), 20); // DSNAME
    end = putString(out, end, "  ");
    end = alignLeft(out, end, putHex(out, end, view, at + 26, 1), 5); // FLAGS
    endLine(out, end);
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
  probes: [
    ["text", 0, 20],
    ["text", 20, 6],
    ["packed", 29, 4],
    ["packed", 33, 4],
  ],
};

const allRecords = new Scan(fixedSource(FILES));

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(28);
      end = putString(out, end, "DSNAME                FLAGS");
      endLine(out, end);
      end = out.reserve(28);
      end = putString(out, end, "--------------------  -----");
      endLine(out, end);
    },
  };
}

/** @type {Job} */
const job = {
  query:
    "SELECT DSNAME, FLAGS\n  FROM FILES\n  WHERE VOLSER IN ('PRD001', 'PRD002') AND FLAGS ON B'10000000' AND COST IS NUMERIC\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: emit(allRecords, writeRows), format: startOutput }],
};

if (!serveAsWorker()) main(job);
