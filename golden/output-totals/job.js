// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT VOLSER, COST, REFDATE
//     FROM FILES
//     ORDER BY VOLSER
//     FORMAT OPTIONS TOTALS DUPLICATE(VOLSER) DATE = DD.MM.YYYY

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, Sorter } from "mqflc/runtime" */
import {
  ADVISOR,
  DateTable,
  GroupEntries,
  PairAlphabet,
  ParallelExecutor,
  PreviousText,
  Progress,
  Sort,
  TableScan,
  addToSum,
  alignLeft,
  alignRight,
  checkedDate,
  eachBatch,
  endLine,
  fixedReader,
  gunzipped,
  isNull,
  ordinalDate,
  outputPipeline,
  putDate,
  putDecimal,
  putString,
  putText,
  readShortKey,
  readSum,
  runCommand,
  serveAsWorker,
  shortPacked,
  shown,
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
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const SHOWN_CP037 = new PairAlphabet(CP037, shown);
const DATES = new DateTable("DD.MM.YYYY");

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  const lastVolser = new PreviousText(6);
  const totals = new GroupEntries(new Uint8Array(48));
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
        // COUNT(*)
        totals.state[0]++;
        // NULLs of COST
        if (isNull(cost)) totals.state[1]++;
        // SUM(COST)
        if (!isNull(cost)) addToSum(totals.state, 2, cost);
      }
    }),
    footer: (out) => {
      let end = out.reserve(43);
      end = putString(out, end, "------  ----------------------  ----------");
      endLine(out, end);
      end = out.reserve(65);
      end = putString(out, end, "      ");
      end = putString(out, end, "  ");
      end = alignRight(
        out,
        end,
        putDecimal(
          out,
          end,
          (totals.entries.getFloat64(0, true) - totals.entries.getFloat64(8, true) > 0
            ? readSum(totals.entries, 16, 2)
            : NaN) || 0,
          2,
        ),
        22,
      ); // COST
      end = putString(out, end, "  ");
      end = putString(out, end, "          ");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "SELECT VOLSER, COST, REFDATE\n  FROM FILES\n  ORDER BY VOLSER\n  FORMAT OPTIONS TOTALS DUPLICATE(VOLSER) DATE = DD.MM.YYYY\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: outputPipeline(sorted, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
