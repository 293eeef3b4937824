// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT VOLSER, MAX(DSNAME) AS LAST
//     FROM FILES
//     GROUP BY VOLSER
//     HAVING COUNT(*) > 1

/** @import { Batch, Format, Job, RowBuffer, Slots, Sorter, SourceSpec } from "mqflc/runtime" */
import {
  Group,
  Scan,
  Sort,
  addToCount,
  alignLeft,
  compareBytes,
  copyWords,
  emit,
  endLine,
  fillWords,
  fixedSource,
  main,
  mix,
  putString,
  putText,
  serveAsWorker,
  shownAlphabet,
  spread,
} from "mqflc/runtime";

/**
 * Makes an entry of each row: its group's key, and the aggregates' arguments.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function keyRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const entry = out.reserve(40);
    const entries = out.view;
    // GROUP BY VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 20, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 24, true) & 0xffff) | 0x40400000, true);
    // DSNAME
    copyWords(view, at, entries, entry + 20, 20);
    out.end = entry + 40;
  }
}

/**
 * Hashes the 8 bytes of a group key.
 * @param {DataView} view
 * @param {number} entry
 */
function hashGroupKey(view, entry) {
  let hash = 0;
  hash = mix(hash, view.getInt32(entry + 4, true));
  hash = mix(hash, view.getInt32(entry + 8, true));
  return spread(hash);
}

/**
 * Whether two entries have the same group key.
 * @param {DataView} view
 * @param {number} entry
 * @param {DataView} otherView
 * @param {number} other
 */
function sameGroupKey(view, entry, otherView, other) {
  return (
    view.getInt32(entry + 4, true) === otherView.getInt32(other + 4, true) &&
    view.getInt32(entry + 8, true) === otherView.getInt32(other + 8, true)
  );
}

/**
 * Looks up the group keys of some entries.
 * @param {DataView} view
 * @param {number} first
 * @param {number} size
 * @param {number} count
 * @param {Slots} slots
 */
function findGroupKeys(view, first, size, count, slots) {
  const { table, pairs, hashes, found } = slots;
  const mask = pairs.length - 2;
  for (let row = 0; row < count; row++) hashes[row] = hashGroupKey(view, first + row * size);
  slots.warm(count);
  for (let row = 0, entry = first; row < count; row++, entry += size) {
    const hash = hashes[row];
    let other = -1;
    for (
      let slot = (hash << 1) & mask;
      (other = pairs[slot + 1] - 1) >= 0;
      slot = (slot + 2) & mask
    ) {
      if (pairs[slot] === hash && sameGroupKey(view, entry, table, other)) break;
    }
    found[row] = other;
  }
}

/**
 * Adds some entries to the groups that were found for them.
 * @param {DataView} view
 * @param {number} at
 * @param {number} rowCount
 * @param {Slots} slots
 */
function accumulate(view, at, rowCount, slots) {
  const { table: entries, found } = slots;
  for (let row = 0; row < rowCount; row++, at += 40) {
    const group = found[row];
    // MAX(DSNAME)
    if (
      entries.getInt32(group + 24) === 0 ||
      compareBytes(view, at + 20, entries, group + 28, 20) > 0
    ) {
      entries.setInt32(group + 24, 1);
      copyWords(view, at + 20, entries, group + 28, 20);
    }
    // COUNT(*)
    addToCount(entries, group + 48, 1);
  }
}

/**
 * Adds a partial group to another with the same key.
 * @param {DataView} view
 * @param {number} entry
 * @param {DataView} otherView
 * @param {number} other
 */
function mergeGroups(view, entry, otherView, other) {
  // First appearance
  if (compareBytes(otherView, other + 12, view, entry + 12, 8) < 0) {
    view.setInt32(entry + 12, otherView.getInt32(other + 12, true), true);
    view.setInt32(entry + 16, otherView.getInt32(other + 16, true), true);
  }
  // MAX(DSNAME)
  if (
    view.getInt32(entry + 24) === 0 ||
    (otherView.getInt32(other + 24) !== 0 &&
      compareBytes(otherView, other + 24, view, entry + 24, 24) > 0)
  ) {
    copyWords(otherView, other + 24, view, entry + 24, 24);
  }
  // COUNT(*)
  addToCount(view, entry + 48, otherView.getFloat64(other + 48, true));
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

const groups = new Group(allRecords, keyRows, {
  keyLength: 8,
  hashKey: hashGroupKey,
  sameKey: sameGroupKey,
  findKeys: findGroupKeys,
  rowSize: 40,
  groupSize: 56,
  stateAt: 20,
  accumulate,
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
    const hasMaxDsname = view.getInt32(at + 24) !== 0;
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
      copyWords(view, at + 28, entries, entry + 24, 20);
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
 * The part of the output that is written in order, on one thread.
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
