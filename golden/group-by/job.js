// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT VOLSER, COUNT(*), SUM(COST), AVG(EXTENTS), MIN(REFDATE)
//     FROM FILES
//     GROUP BY VOLSER

/** @import { Batch, CompiledJob, Format, GroupEntries, PreAggregation, ReaderSpec, RowBuffer, Sorter } from "mqflc/runtime" */
import {
  ADVISOR,
  DateTable,
  FOUND,
  HASHES,
  HashAggregate,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  Sort,
  TableScan,
  addToSum,
  alignLeft,
  alignRight,
  average,
  checkedDate,
  compareBytes,
  endLine,
  fixedReader,
  gunzipped,
  isEarlier,
  isNull,
  mix,
  ordinalDate,
  outputPipeline,
  putDate,
  putDecimal,
  putInteger,
  putString,
  putText,
  readShortKey,
  readSum,
  readWideKey,
  runCommand,
  serveAsWorker,
  shortPacked,
  shown,
  spread,
  writeShortKey,
  writeWideKey,
} from "mqflc/runtime";

/**
 * Hashes the 8 bytes of an entry's group key.
 * @param {Int32Array} words
 * @param {number} entry
 */
function hashGroupKey(words, entry) {
  const at = entry >> 2;
  let hash = 0;
  hash = mix(hash, words[at + 1]);
  hash = mix(hash, words[at + 2]);
  return spread(hash);
}

/**
 * Whether two entries have the same group key.
 * @param {Int32Array} words
 * @param {number} entry
 * @param {Int32Array} otherWords
 * @param {number} other
 */
function sameGroupKey(words, entry, otherWords, other) {
  const at = entry >> 2;
  const otherAt = other >> 2;
  return words[at + 1] === otherWords[otherAt + 1] && words[at + 2] === otherWords[otherAt + 2];
}

/**
 * Hashes the group keys of some entries.
 * @param {Int32Array} words
 * @param {number} first
 * @param {number} size
 * @param {number} count
 */
function hashGroupKeys(words, first, size, count) {
  for (let row = 0; row < count; row++) HASHES[row] = hashGroupKey(words, first + row * size);
}

/**
 * The first of some entries that has found another group key than its own, or else `count`.
 * @param {Int32Array} words
 * @param {number} first
 * @param {number} size
 * @param {number} count
 * @param {Int32Array} table
 * @param {number} row
 */
function checkGroupKeys(words, first, size, count, table, row) {
  for (; row < count; row++) {
    if (FOUND[row] >= 0 && !sameGroupKey(words, first + row * size, table, FOUND[row])) break;
  }
  return row;
}

const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };
const REFDATE = { name: "REFDATE", offset: 33, length: 4, type: "date YYYYDDD" };

/**
 * Adds each row to its group.
 * @param {Batch} records
 * @param {PreAggregation} preAggregation
 */
function addRows(records, preAggregation) {
  const { view } = records;
  const { entries, words, state, slots } = preAggregation;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const cost = shortPacked(records, at + 29, 4, COST);
    const extents = view.getUint16(at + 27);
    const refdate = checkedDate(
      ordinalDate(shortPacked(records, at + 33, 4)),
      records,
      at + 33,
      REFDATE,
    );
    // GROUP BY VOLSER
    const key1 = view.getInt32(at + 20, true);
    const key2 = (view.getInt32(at + 24, true) & 0xffff) | 0x40400000;
    let slot = spread(mix(mix(0, key1), key2)) >>> 16;
    let group = slots[slot] * 80;
    while (group > 0 && (words[(group >> 2) + 1] !== key1 || words[(group >> 2) + 2] !== key2)) {
      slot = (slot + 1) & 0xffff;
      group = slots[slot] * 80;
    }
    if (group === 0) {
      group = preAggregation.next * 80;
      words[(group >> 2) + 1] = key1;
      words[(group >> 2) + 2] = key2;
      slots[slot] = preAggregation.count++;
    }
    const start = group >> 3;
    // COUNT(*)
    state[start + 3]++;
    // NULLs of COST
    if (isNull(cost)) state[start + 4]++;
    // SUM(COST)
    if (!isNull(cost)) addToSum(state, start + 5, cost);
    // SUM(EXTENTS)
    addToSum(state, start + 7, extents);
    // MIN(REFDATE)
    if (
      !isNull(refdate) &&
      refdate !== 0 &&
      (entries.getInt32(group + 72) === 0 || refdate < readShortKey(entries, group + 72))
    ) {
      writeShortKey(entries, group + 72, refdate);
    }
  }
}

/**
 * Adds some partial groups to the groups that were found for them.
 * @param {GroupEntries} partials
 * @param {number} first
 * @param {number} count
 * @param {GroupEntries} table
 */
function mergeGroups(partials, first, count, table) {
  const { entries, state } = table;
  const otherView = partials.entries;
  const otherState = partials.state;
  for (let row = 0, other = first; row < count; row++, other += 80) {
    const group = FOUND[row];
    const otherAt = other >> 3;
    const start = group >> 3;
    // First appearance
    if (isEarlier(otherView, other + 12, entries, group + 12)) {
      entries.setInt32(group + 12, otherView.getInt32(other + 12, true), true);
      entries.setInt32(group + 16, otherView.getInt32(other + 16, true), true);
    }
    // COUNT(*)
    state[start + 3] += otherState[otherAt + 3];
    // NULLs of COST
    state[start + 4] += otherState[otherAt + 4];
    // SUM(COST)
    addToSum(state, start + 5, otherState[otherAt + 5]);
    addToSum(state, start + 6, otherState[otherAt + 6]);
    // SUM(EXTENTS)
    addToSum(state, start + 7, otherState[otherAt + 7]);
    addToSum(state, start + 8, otherState[otherAt + 8]);
    // MIN(REFDATE)
    if (
      entries.getInt32(group + 72) === 0 ||
      (otherView.getInt32(other + 72) !== 0 &&
        compareBytes(otherView, other + 72, entries, group + 72, 4) < 0)
    ) {
      entries.setInt32(group + 72, otherView.getInt32(other + 72, true), true);
    }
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

const groups = new HashAggregate(scanFiles, addRows, {
  keyLength: 8,
  sameKey: sameGroupKey,
  hashKeys: hashGroupKeys,
  checkKeys: checkGroupKeys,
  groupSize: 80,
  stateAt: 20,
  merge: mergeGroups,
});

/**
 * Makes entries that sort by first appearance.
 * @param {Batch} rows
 * @param {Sorter} sorter
 */
function collectRows(rows, sorter) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const count = view.getFloat64(at + 24, true);
    const sumCost =
      view.getFloat64(at + 24, true) - view.getFloat64(at + 32, true) > 0
        ? readSum(view, at + 40, 2)
        : NaN;
    const avgExtents =
      view.getFloat64(at + 24, true) > 0
        ? Number(average(readSum(view, at + 56, 2), view.getFloat64(at + 24, true), 4))
        : NaN;
    const minRefdate = readShortKey(view, at + 72);
    const entry = sorter.add(48);
    const entries = sorter.view;

    // First appearance
    entries.setInt32(entry + 4, view.getInt32(at + 12, true), true);
    entries.setInt32(entry + 8, view.getInt32(at + 16, true), true);
    // VOLSER
    entries.setInt32(entry + 12, view.getInt32(at + 4, true), true);
    entries.setInt32(entry + 16, (view.getInt32(at + 8, true) & 0xffff) | 0x40400000, true);
    // COUNT(*)
    entries.setFloat64(entry + 20, count, true);
    // SUM(COST)
    writeWideKey(entries, entry + 28, sumCost, 12);
    // AVG(EXTENTS)
    writeShortKey(entries, entry + 40, avgExtents);
    // MIN(REFDATE)
    writeShortKey(entries, entry + 44, minRefdate);
  }
}

const sorted = new Sort(groups, collectRows, { keyLength: 0 });

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const SHOWN_CP037 = new PairAlphabet(CP037, shown);
const DATES = new DateTable("YYYY-MM-DD");

/**
 * Writes each row of the result.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function writeRows(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const count = view.getFloat64(at + 20, true);
    const sumCost = readWideKey(view, at + 28, 12);
    const avgExtents = readShortKey(view, at + 40);
    const minRefdate = readShortKey(view, at + 44);
    let end = out.reserve(147);
    end = alignLeft(out, end, putText(out, end, view, at + 12, 6, SHOWN_CP037), 6); // VOLSER
    end = putString(out, end, "  ");
    end = alignRight(out, end, putInteger(out, end, count), 13); // COUNT(*)
    end = putString(out, end, "  ");
    end = alignRight(out, end, putDecimal(out, end, sumCost, 2), 22); // SUM(COST)
    end = putString(out, end, "  ");
    end = alignRight(out, end, putDecimal(out, end, avgExtents, 4), 12); // AVG(EXTENTS)
    end = putString(out, end, "  ");
    end = alignLeft(out, end, putDate(out, end, minRefdate, DATES), 12); // MIN(REFDATE)
    endLine(out, end);
    out.rows++;
  }
}

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(74);
      end = putString(
        out,
        end,
        "VOLSER       COUNT(*)               SUM(COST)  AVG(EXTENTS)  MIN(REFDATE)",
      );
      endLine(out, end);
      end = out.reserve(74);
      end = putString(
        out,
        end,
        "------  -------------  ----------------------  ------------  ------------",
      );
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "SELECT VOLSER, COUNT(*), SUM(COST), AVG(EXTENTS), MIN(REFDATE)\n  FROM FILES\n  GROUP BY VOLSER\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: outputPipeline(sorted, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
