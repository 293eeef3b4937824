// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT VOLSER, MAX(DSNAME) AS LAST
//     FROM FILES
//     GROUP BY VOLSER
//     HAVING COUNT(*) > 1

/** @import { Batch, Format, GroupEntries, Job, RecentGroups, RowBuffer, Sorter, SourceSpec } from "mqflc/runtime" */
import {
  FOUND,
  Group,
  HASHES,
  Scan,
  Sort,
  alignLeft,
  compareBytes,
  copyWords,
  emit,
  endLine,
  fillWords,
  fixedSource,
  isEarlier,
  main,
  mix,
  putString,
  putText,
  serveAsWorker,
  shownAlphabet,
  spread,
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

/**
 * Adds each row to its group.
 * @param {Batch} records
 * @param {RecentGroups} recent
 */
function addRows(records, recent) {
  const { view } = records;
  const { entries, words, state, slots } = recent;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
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
    // MAX(DSNAME)
    if (entries.getInt32(group + 20) === 0 || compareBytes(view, at, entries, group + 24, 20) > 0) {
      entries.setInt32(group + 20, 1);
      copyWords(view, at, entries, group + 24, 20);
    }
    // COUNT(*)
    state[start + 6]++;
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
    // MAX(DSNAME)
    if (
      entries.getInt32(group + 20) === 0 ||
      (otherView.getInt32(other + 20) !== 0 &&
        compareBytes(otherView, other + 20, entries, group + 20, 24) > 0)
    ) {
      copyWords(otherView, other + 20, entries, group + 20, 24);
    }
    // COUNT(*)
    state[start + 6] += otherState[otherAt + 6];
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
    // COUNT(*) > 1
    const count = view.getFloat64(at + 48, true);
    if (!(count > 1)) continue;
    const hasMaxDsname = view.getInt32(at + 20) !== 0;
    const entry = sorter.add(44);
    const entries = sorter.view;

    // First appearance
    entries.setInt32(entry + 4, view.getInt32(at + 12, true), true);
    entries.setInt32(entry + 8, view.getInt32(at + 16, true), true);
    // VOLSER
    entries.setInt32(entry + 12, view.getInt32(at + 4, true), true);
    entries.setInt32(entry + 16, (view.getInt32(at + 8, true) & 0xffff) | 0x40400000, true);
    // MAX(DSNAME)
    if (!hasMaxDsname) fillWords(entries, entry + 20, 24, 0);
    else {
      entries.setInt32(entry + 20, 1);
      copyWords(view, at + 24, entries, entry + 24, 20);
    }
  }
}

const sorted = new Sort(groups, collectRows, { keyLength: 0 });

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
    const hasMaxDsname = view.getInt32(at + 20) !== 0;
    let end = out.reserve(107);
    end = alignLeft(out, end, putText(out, end, view, at + 12, 6, SHOWN_CP037), 6); // VOLSER
    end = putString(out, end, "  ");
    end = alignLeft(
      out,
      end,
      !hasMaxDsname ? end : putText(out, end, view, at + 24, 20, SHOWN_CP037),
      20,
    ); // LAST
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
      let end = out.reserve(29);
      end = putString(out, end, "VOLSER  LAST                ");
      endLine(out, end);
      end = out.reserve(29);
      end = putString(out, end, "------  --------------------");
      endLine(out, end);
    },
  };
}

/** @type {Job} */
const job = {
  query:
    "SELECT VOLSER, MAX(DSNAME) AS LAST\n  FROM FILES\n  GROUP BY VOLSER\n  HAVING COUNT(*) > 1\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: emit(sorted, writeRows), format: startOutput }],
};

if (!serveAsWorker()) main(job);
