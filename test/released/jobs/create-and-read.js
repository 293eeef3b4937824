// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT VOLSER, SUM(COST) AS TOTAL
//     FROM FILES
//     CREATE VOLUME.COSTS;
//
//   SELECT *
//     FROM VOLUME.COSTS USING DEFERRED
//     WHERE TOTAL > 0

/** @import { Batch, Dictionary, Format, GroupEntries, Job, RecentGroups, RowBuffer, Sorter, SourceSpec } from "mqflc/runtime" */
import {
  FOUND,
  Group,
  HASHES,
  Scan,
  Sort,
  addToSum,
  alignLeft,
  alignRight,
  emit,
  endLine,
  fixedSource,
  isEarlier,
  isNull,
  main,
  mix,
  putDecimal,
  putString,
  putText,
  readSum,
  readWideKey,
  serveAsWorker,
  shortPacked,
  shownAlphabet,
  spread,
  storePacked,
  storedFormat,
  storedSource,
  widePacked,
  writeWideKey,
} from "mqflc/runtime";

/**
 * What the output says of itself.
 * @type {Dictionary}
 */
const DICTIONARY = {
  recordLength: 18,
  columns: [
    { name: "VOLSER", offset: 0, length: 6, storage: "char", codepage: "cp037", nuls: "keep" },
    {
      name: "TOTAL",
      offset: 6,
      length: 11,
      storage: "packed",
      scale: 2,
      codepage: "cp037",
      nullFlag: 17,
    },
  ],
};

const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };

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

/**
 * Adds each row to its group.
 * @param {Batch} records
 * @param {RecentGroups} recent
 */
function addRows(records, recent) {
  const { view } = records;
  const { words, state, slots } = recent;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const cost = shortPacked(records, at + 29, 4, COST);
    // GROUP BY VOLSER
    const key1 = view.getInt32(at + 20, true);
    const key2 = (view.getInt32(at + 24, true) & 0xffff) | 0x40400000;
    let slot = spread(mix(mix(0, key1), key2)) >>> 16;
    let group = slots[slot] * 56;
    while (group > 0 && (words[(group >> 2) + 1] !== key1 || words[(group >> 2) + 2] !== key2)) {
      slot = (slot + 1) & 0xffff;
      group = slots[slot] * 56;
    }
    if (group === 0) {
      group = recent.next * 56;
      words[(group >> 2) + 1] = key1;
      words[(group >> 2) + 2] = key2;
      slots[slot] = recent.count++;
    }
    const start = group >> 3;
    // COUNT(*)
    state[start + 3]++;
    // NULLs of COST
    if (isNull(cost)) state[start + 4]++;
    // SUM(COST)
    if (!isNull(cost)) addToSum(state, start + 5, cost);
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
  const { entries: otherView, state: otherState } = partials;
  const { entries, state } = table;
  for (let row = 0, other = first; row < count; row++, other += 56) {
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

const groups = new Group(allRecords, addRows, {
  keyLength: 8,
  sameKey: sameGroupKey,
  hashKeys: hashGroupKeys,
  checkKeys: checkGroupKeys,
  groupSize: 56,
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
    const sumCost =
      view.getFloat64(at + 24, true) - view.getFloat64(at + 32, true) > 0
        ? readSum(view, at + 40, 2)
        : NaN;
    const entry = sorter.add(32);
    const entries = sorter.view;

    // First appearance
    entries.setInt32(entry + 4, view.getInt32(at + 12, true), true);
    entries.setInt32(entry + 8, view.getInt32(at + 16, true), true);
    // VOLSER
    entries.setInt32(entry + 12, view.getInt32(at + 4, true), true);
    entries.setInt32(entry + 16, (view.getInt32(at + 8, true) & 0xffff) | 0x40400000, true);
    // SUM(COST)
    writeWideKey(entries, entry + 20, sumCost, 12);
  }
}

const sorted = new Sort(groups, collectRows, { keyLength: 0 });

/**
 * Writes each row of the result.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function writeRows(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const sumCost = readWideKey(view, at + 20, 12);
    const end = out.reserve(18);
    // VOLSER
    out.view.setInt32(end, view.getInt32(at + 12, true), true);
    out.view.setInt32(end + 4, view.getInt32(at + 16, true), true);
    // TOTAL
    if (isNull(sumCost)) out.bytes.fill(0x40, end + 6, end + 17);
    else {
      storePacked(out, end + 6, 11, sumCost);
    }
    out.bytes.fill(0x40, end + 17, end + 18);
    out.bytes[end + 17] = isNull(sumCost) ? 1 : 0;
    out.end = end + 18;
    out.rows++;
  }
}

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return storedFormat(DICTIONARY);
}

const TOTAL = { name: "TOTAL", offset: 6, length: 11, type: "packed decimal" };

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const SHOWN_CP037 = shownAlphabet(CP037);

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows_2(records, out) {
  const { bytes, view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 18;
    // TOTAL > 0
    const total = bytes[at + 17] === 0 ? widePacked(records, at + 6, 11, TOTAL) : NaN;
    if (!(total > 0)) continue;
    let end = out.reserve(73);
    end = alignLeft(out, end, putText(out, end, view, at, 6, SHOWN_CP037), 6); // VOLSER
    end = putString(out, end, "  ");
    end = alignRight(out, end, putDecimal(out, end, total, 2), 23); // TOTAL
    endLine(out, end);
    out.rows++;
  }
}

/** @type {SourceSpec} */
const VOLUME_COSTS = {
  datasets: [{ name: { kind: "dsname", name: "VOLUME.COSTS" } }],
  recfm: "FB",
  lrecl: 18,
  codepage: "cp037",
  isEbcdic: true,
};

const allRecords_2 = new Scan(storedSource(VOLUME_COSTS, DICTIONARY));

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput_2() {
  return {
    header: (out) => {
      let end = out.reserve(32);
      end = putString(out, end, "VOLSER                    TOTAL");
      endLine(out, end);
      end = out.reserve(32);
      end = putString(out, end, "------  -----------------------");
      endLine(out, end);
    },
  };
}

/** @type {Job} */
const job = {
  query:
    "SELECT VOLSER, SUM(COST) AS TOTAL\n  FROM FILES\n  CREATE VOLUME.COSTS;\n\nSELECT *\n  FROM VOLUME.COSTS USING DEFERRED\n  WHERE TOTAL > 0\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [
    {
      rows: emit(sorted, writeRows),
      format: startOutput,
      target: { kind: "dsname", name: "VOLUME.COSTS" },
    },
    { rows: emit(allRecords_2, writeRows_2), format: startOutput_2 },
  ],
};

if (!serveAsWorker()) main(job);
