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
//    LISTCAT ENTRIES({DSNAME:DSNAME})
//   <BREAK VOLSER>
//    /* {COUNT(*)} ON {VOLSER:VOLSER} *\/
//   <END>

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, Run, Sorter } from "mqflc/runtime" */
import {
  ADVISOR,
  DateTable,
  GroupEntries,
  NameRule,
  PairAlphabet,
  ParallelExecutor,
  PreviousText,
  Progress,
  Sort,
  TableScan,
  copyWords,
  dateOf,
  eachBatch,
  endLine,
  fixedReader,
  gunzipped,
  outputPipeline,
  putDate,
  putInteger,
  putString,
  runCommand,
  serveAsWorker,
  templateSpelling,
} from "mqflc/runtime";

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const VOLSER_RULE = new NameRule("VOLSER", CP037);
const TEMPLATE_CP037 = new PairAlphabet(CP037, templateSpelling);
const DATES = new DateTable("YYYY-MM-DD");
const DSNAME = { name: "DSNAME", offset: 0, length: 20, type: "data set name" };
const DSNAME_RULE = new NameRule("DSNAME", CP037);
const VOLSER = { name: "VOLSER", offset: 20, length: 6, type: "volume serial" };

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
    // DSNAME(DSNAME)
    if (!DSNAME_RULE.accepts(view, at, 20)) DSNAME_RULE.refuse(records, at, DSNAME);
    // VOLSER(VOLSER)
    if (!VOLSER_RULE.accepts(view, at + 20, 6)) VOLSER_RULE.refuse(records, at + 20, VOLSER);
    const entry = sorter.add(40);
    const entries = sorter.view;
    // ORDER BY VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 20, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 24, true) & 0xffff) | 0x40400000, true);
    // DSNAME
    copyWords(view, at, entries, entry + 20, 20);
  }
}

/** @type {ReaderSpec} */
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
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const scanFiles = new TableScan(fixedReader(FILES));
const sorted = new Sort(scanFiles, collectRows, { keyLength: 8 });

/**
 * Passes on each row, to be taken in order on one thread.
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
  const lastVolser = new PreviousText(6);
  const volserTotals = new GroupEntries(new Uint8Array(24));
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
          let end = out.reserve(56);
          end = putString(out, end, " /* ");
          end = putInteger(out, end, volserTotals.entries.getFloat64(0, true)); // COUNT(*)
          end = putString(out, end, " ON ");
          end = lastVolser.isNull
            ? putString(out, end, "?")
            : VOLSER_RULE.put(out, end, lastVolser.view, 0, 6, TEMPLATE_CP037); // VOLSER
          end = putString(out, end, " */");
          endLine(out, end);
          volserTotals.state.fill(0);
        }
        // COUNT(*)
        volserTotals.state[0]++;
        let end = out.reserve(79);
        end = putString(out, end, " LISTCAT ENTRIES(");
        end = DSNAME_RULE.put(out, end, view, at + 12, 20, TEMPLATE_CP037); // DSNAME
        end = putString(out, end, ")");
        endLine(out, end);
        lastVolser.keep(view, at + 4);
        hasRows = true;
      }
    }),
    footer: (out) => {
      if (hasRows) {
        // <BREAK VOLSER>
        let end = out.reserve(56);
        end = putString(out, end, " /* ");
        end = putInteger(out, end, volserTotals.entries.getFloat64(0, true)); // COUNT(*)
        end = putString(out, end, " ON ");
        end = lastVolser.isNull
          ? putString(out, end, "?")
          : VOLSER_RULE.put(out, end, lastVolser.view, 0, 6, TEMPLATE_CP037); // VOLSER
        end = putString(out, end, " */");
        endLine(out, end);
      }
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "SELECT VOLSER, DSNAME\n  FROM FILES\n  WHERE VOLSER LIKE 'PRD%'\n  ORDER BY VOLSER\n  FORMAT OPTIONS COMPRESS\n  FORMAT FOLLOWS\n<HEADER>\n /* AS OF {*TODAY} */\n<DETAIL>\n LISTCAT ENTRIES({DSNAME:DSNAME})\n<BREAK VOLSER>\n /* {COUNT(*)} ON {VOLSER:VOLSER} */\n<END>\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: outputPipeline(sorted, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
