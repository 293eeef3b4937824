// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT VOLSER, DSNAME
//     FROM FILES
//     WHERE VOLSER LIKE 'PRD%'
//     ORDER BY VOLSER
//     FORMAT OPTIONS COMPRESS
//     FORMAT FOLLOWS
//   <HEADER>
//    /* AS OF {*TODAY} *\/
//   <DETAIL>
//    LISTCAT ENTRIES({DSNAME})
//   <BREAK VOLSER>
//    /* {COUNT(*)} ON {VOLSER} *\/
//   <END>

/** @import { Batch, Format, Job, RowBuffer, Run, Sorter, SourceSpec } from "mqflc/runtime" */
import {
  DateTable,
  KeptText,
  Scan,
  Sort,
  copyWords,
  dateOf,
  eachBatch,
  emit,
  endLine,
  fixedSource,
  main,
  putDate,
  putInteger,
  putString,
  putText,
  serveAsWorker,
  shownAlphabet,
} from "mqflc/runtime";

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const SHOWN_CP037 = shownAlphabet(CP037);
const DATES = new DateTable("YYYY-MM-DD");

/**
 * Makes entries that sort by VOLSER.
 * @param {Batch} records
 * @param {Sorter} sorter
 */
function collectRows(records, sorter) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    // VOLSER LIKE 'PRD%'
    if (view.getUint32(at + 20) >>> 8 !== 0xd7d9c4) continue;
    const entry = sorter.add(40);
    const entries = sorter.view;
    // ORDER BY VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 20, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 24, true) & 0xffff) | 0x40400000, true);
    // DSNAME
    copyWords(view, at, entries, entry + 20, 20);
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
    const entry = out.reserve(32);
    const entries = out.view;
    entries.setInt32(entry, 32, true);
    // VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 4, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 8, true) & 0xffff) | 0x40400000, true);
    // DSNAME
    copyWords(view, at + 20, entries, entry + 12, 20);
    out.end = entry + 32;
    out.rows++;
  }
}

/**
 * The part of the output that sees the rows in order.
 * @param {Run} run
 * @returns {Format}
 */
function startOutput(run) {
  const { settings } = run;
  let hasRows = false;
  const lastVolser = new KeptText(6);
  let volserCountRows = 0;
  return {
    header: (out) => {
      let end = out.reserve(24);
      end = putString(out, end, " /* AS OF ");
      end = putDate(out, end, dateOf(settings.today), DATES);
      end = putString(out, end, " */");
      endLine(out, end);
    },
    rows: eachBatch((rows, out) => {
      const { view, starts } = rows;
      for (let row = rows.row; row < rows.count; rows.row = ++row) {
        const at = starts[row];
        const endsVolser = hasRows && !lastVolser.equals(view, at + 4);
        if (endsVolser) {
          // <BREAK VOLSER>
          let end = out.reserve(63);
          end = putString(out, end, " /* ");
          end = putInteger(out, end, volserCountRows); // COUNT(*)
          end = putString(out, end, " ON ");
          end = lastVolser.isNull ? end : putText(out, end, lastVolser.view, 0, 6, SHOWN_CP037); // VOLSER
          end = putString(out, end, " */");
          endLine(out, end);
          volserCountRows = 0;
        }
        volserCountRows++;
        let end = out.reserve(99);
        end = putString(out, end, " LISTCAT ENTRIES(");
        end = putText(out, end, view, at + 12, 20, SHOWN_CP037); // DSNAME
        end = putString(out, end, ")");
        endLine(out, end);
        lastVolser.keep(view, at + 4);
        hasRows = true;
      }
    }),
    footer: (out) => {
      if (hasRows) {
        // <BREAK VOLSER>
        let end = out.reserve(63);
        end = putString(out, end, " /* ");
        end = putInteger(out, end, volserCountRows); // COUNT(*)
        end = putString(out, end, " ON ");
        end = lastVolser.isNull ? end : putText(out, end, lastVolser.view, 0, 6, SHOWN_CP037); // VOLSER
        end = putString(out, end, " */");
        endLine(out, end);
      }
    },
  };
}

/** @type {Job} */
const job = {
  query:
    "SELECT VOLSER, DSNAME\n  FROM FILES\n  WHERE VOLSER LIKE 'PRD%'\n  ORDER BY VOLSER\n  FORMAT OPTIONS COMPRESS\n  FORMAT FOLLOWS\n<HEADER>\n /* AS OF {*TODAY} */\n<DETAIL>\n LISTCAT ENTRIES({DSNAME})\n<BREAK VOLSER>\n /* {COUNT(*)} ON {VOLSER} */\n<END>\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: emit(sorted, writeRows), format: startOutput }],
};

if (!serveAsWorker()) main(job);
