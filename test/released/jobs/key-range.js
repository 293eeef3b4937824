// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME
//     FROM FILES
//     FROMKEY DSNAME = 'APP.PAY.M'
//     TOKEY DSNAME = 'SYS1'

/** @import { Batch, Format, Job, RowBuffer, SourceSpec, Thread } from "mqflc/runtime" */
import {
  Scan,
  alignLeft,
  compareBytes,
  copyWords,
  emit,
  endLine,
  fixedSource,
  hexView,
  keyOrder,
  main,
  putString,
  putText,
  seeking,
  serveAsWorker,
  shownAlphabet,
} from "mqflc/runtime";

const TEXT_APP_PAY_M = hexView("c1d7d74bd7c1e84bd4");

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const SHOWN_CP037 = shownAlphabet(CP037);

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {Thread} thread
 */
function writeRows(records, out, thread) {
  const { view } = records;
  const tokeyOrder = keyOrder(thread, "TOKEY", 0, 20);
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    // TOKEY DSNAME = 'SYS1'
    copyWords(view, at, tokeyOrder.view, tokeyOrder.next, 20);
    tokeyOrder.watch(records);
    if (view.getUint32(at) > 0xe2e8e2f1) return tokeyOrder.stop(records);
    // FROMKEY DSNAME = 'APP.PAY.M'
    if (!(compareBytes(view, at, TEXT_APP_PAY_M, 0, 9) >= 0)) continue;
    let end = out.reserve(81);
    end = alignLeft(out, end, putText(out, end, view, at, 20, SHOWN_CP037), 20); // DSNAME
    endLine(out, end);
    out.rows++;
  }
}

/**
 * Whether a record lies before FROMKEY DSNAME = 'APP.PAY.M'.
 * @param {Batch} records
 */
function isBelowKey(records) {
  const { row, view } = records;
  const at = row * 37;

  return true && compareBytes(view, at, TEXT_APP_PAY_M, 0, 9) < 0;
}

/** @type {SourceSpec} */
const FILES = {
  datasets: [{ name: { kind: "dsname", name: "FILES" }, keyed: true }],
  recfm: "FB",
  lrecl: 37,
  codepage: "cp037",
  isEbcdic: true,
};

const allRecords = new Scan(seeking(fixedSource(FILES), isBelowKey), { sequential: "each file" });

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(21);
      end = putString(out, end, "DSNAME              ");
      endLine(out, end);
      end = out.reserve(21);
      end = putString(out, end, "--------------------");
      endLine(out, end);
    },
  };
}

/** @type {Job} */
const job = {
  query: "SELECT DSNAME\n  FROM FILES\n  FROMKEY DSNAME = 'APP.PAY.M'\n  TOKEY DSNAME = 'SYS1'\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: emit(allRecords, writeRows), format: startOutput }],
};

if (!serveAsWorker()) main(job);
