// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME, REFDATE
//     FROM FILES
//     WHERE REFDATE < *-90 AND REFDATE <> 0

/** @import { Batch, Format, Job, RowBuffer, SourceSpec, Thread } from "mqflc/runtime" */
import {
  DateTable,
  Scan,
  alignLeft,
  checkedDate,
  dateOf,
  differs,
  emit,
  endLine,
  fixedSource,
  main,
  ordinalDate,
  putDate,
  putString,
  putText,
  serveAsWorker,
  shortPacked,
  shownAlphabet,
} from "mqflc/runtime";

const REFDATE = { name: "REFDATE", offset: 33, length: 4, type: "date YYYYDDD" };

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const SHOWN_CP037 = shownAlphabet(CP037);
const DATES = new DateTable("YYYY-MM-DD");

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {Thread} thread
 */
function writeRows(records, out, thread) {
  const { view } = records;
  const settings = thread.settings;
  const daysAgo90 = dateOf(settings.today - 90);
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    // REFDATE < *-90
    const refdate = checkedDate(
      ordinalDate(shortPacked(records, at + 33, 4)),
      records,
      at + 33,
      REFDATE,
    );
    if (!(refdate < daysAgo90)) continue;
    // REFDATE <> 0
    if (!differs(refdate, 0)) continue;
    let end = out.reserve(103);
    end = alignLeft(out, end, putText(out, end, view, at, 20, SHOWN_CP037), 20); // DSNAME
    end = putString(out, end, "  ");
    end = alignLeft(out, end, putDate(out, end, refdate, DATES), 10); // REFDATE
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
      let end = out.reserve(33);
      end = putString(out, end, "DSNAME                REFDATE   ");
      endLine(out, end);
      end = out.reserve(33);
      end = putString(out, end, "--------------------  ----------");
      endLine(out, end);
    },
  };
}

/** @type {Job} */
const job = {
  query: "SELECT DSNAME, REFDATE\n  FROM FILES\n  WHERE REFDATE < *-90 AND REFDATE <> 0\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: emit(allRecords, writeRows), format: startOutput }],
};

if (!serveAsWorker()) main(job);
