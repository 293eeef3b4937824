// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME, EXTENTS, COST, REFDATE FROM FILES LIMIT 1

/** @import { Batch, Format, Job, RowBuffer, Run, RunOptions, SourceSpec, Thread } from "mqflc/runtime" */
import {
  DateTable,
  Scan,
  checkedDate,
  copyWords,
  csvAlphabet,
  csvHeader,
  csvText,
  dateValue,
  decimalText,
  emit,
  fixedSource,
  isEntryPoint,
  isNull,
  main,
  ordinalDate,
  putDate,
  putDecimal,
  putInteger,
  readShortKey,
  runAsLibrary,
  serveAsWorker,
  shortPacked,
  streamRows,
  textValue,
  writeShortKey,
} from "mqflc/runtime";

const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };
const REFDATE = { name: "REFDATE", offset: 33, length: 4, type: "date YYYYDDD" };

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const CSV_CP037 = csvAlphabet(CP037);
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
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const extents = view.getUint16(at + 27);
    const cost = shortPacked(records, at + 29, 4, COST);
    const refdate = checkedDate(
      ordinalDate(shortPacked(records, at + 33, 4)),
      records,
      at + 33,
      REFDATE,
    );
    const guard = settings.formulaGuard;
    let end = out.reserve(101);
    end = csvText(out, end, view, at, 20, CSV_CP037, guard); // DSNAME
    out.bytes[end++] = 0x2c;
    end = putInteger(out, end, extents); // EXTENTS
    out.bytes[end++] = 0x2c;
    end = putDecimal(out, end, cost, 2); // COST
    out.bytes[end++] = 0x2c;
    end = putDate(out, end, refdate, DATES); // REFDATE
    out.bytes[end++] = 0x0a;
    out.end = end;
    if (++out.rows === 1) return;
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
  const { settings } = run;
  return {
    header: (out) => {
      csvHeader(out, ["DSNAME", "EXTENTS", "COST", "REFDATE"], settings.formulaGuard);
    },
  };
}

/**
 * Passes on each row of the result, to be taken in order on one thread.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows_2(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const extents = view.getUint16(at + 27);
    const cost = shortPacked(records, at + 29, 4, COST);
    const refdate = checkedDate(
      ordinalDate(shortPacked(records, at + 33, 4)),
      records,
      at + 33,
      REFDATE,
    );
    const entry = out.reserve(36);
    const entries = out.view;
    entries.setInt32(entry, 36, true);
    // DSNAME
    copyWords(view, at, entries, entry + 4, 20);
    // EXTENTS
    writeShortKey(entries, entry + 24, extents);
    // COST
    writeShortKey(entries, entry + 28, cost);
    // REFDATE
    writeShortKey(entries, entry + 32, refdate);
    out.end = entry + 36;
    if (++out.rows === 1) return;
  }
}

const allRecords_2 = new Scan(fixedSource(FILES));

/**
 * The rows as the library gives them.
 * @param {Batch} rows
 */
function toObjects(rows) {
  const objects = [];
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const extents = readShortKey(view, at + 24);
    const cost = readShortKey(view, at + 28);
    const refdate = readShortKey(view, at + 32);
    objects.push({
      DSNAME: textValue(view, at + 4, 20, CP037),
      EXTENTS: extents,
      COST: isNull(cost) ? null : decimalText(cost, 2),
      REFDATE: dateValue(refdate),
    });
  }
  return objects;
}

/** @type {Job} */
const job = {
  query: "SELECT DSNAME, EXTENTS, COST, REFDATE FROM FILES LIMIT 1\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: emit(allRecords, writeRows, 1), format: startOutput }],
  objects: { rows: emit(allRecords_2, writeRows_2, 1), toObjects },
};

/**
 * Runs every statement, as the command does.
 * @param {RunOptions} [options]
 */
export function run(options) {
  return runAsLibrary(job, import.meta.url, options);
}

/**
 * Gives the rows of the last statement, instead of writing them.
 * @param {RunOptions} [options]
 */
export function rows(options) {
  return streamRows(job, import.meta.url, options);
}

if (!serveAsWorker() && isEntryPoint(import.meta.url)) main(job);
