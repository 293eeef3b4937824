// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   WITH USED AS (SELECT DISTINCT VOLSER FROM FILES)
//   SELECT VOLSER, 'unknown' AS STATE FROM USED WHERE VOLSER NOT IN (SELECT SERIAL FROM VOLUMES)
//   UNION ALL
//   SELECT SERIAL, 'empty' FROM VOLUMES WHERE SERIAL NOT IN (SELECT VOLSER FROM USED)

/** @import { Batch, CompiledJob, Format, GroupEntries, Pairs, PreAggregation, ReaderSpec, RowBuffer, Sorter } from "mqflc/runtime" */
import {
  ADVISOR,
  FOUND,
  HASHES,
  HashAggregate,
  PairAlphabet,
  ParallelExecutor,
  PickingJoin,
  Progress,
  Reread,
  SharedTable,
  Sort,
  TableScan,
  Union,
  alignLeft,
  endLine,
  fixedReader,
  gunzipped,
  hexView,
  isEarlier,
  mix,
  outputPipeline,
  putString,
  putText,
  runCommand,
  serveAsWorker,
  shown,
  spread,
  writeOrigin,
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
 * @param {PreAggregation} preAggregation
 */
function addRows(records, preAggregation) {
  const { view } = records;
  const { words, slots } = preAggregation;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    // GROUP BY VOLSER
    const key1 = view.getInt32(at + 20, true);
    const key2 = (view.getInt32(at + 24, true) & 0xffff) | 0x40400000;
    let slot = spread(mix(mix(0, key1), key2)) >>> 16;
    let group = slots[slot] * 24;
    while (group > 0 && (words[(group >> 2) + 1] !== key1 || words[(group >> 2) + 2] !== key2)) {
      slot = (slot + 1) & 0xffff;
      group = slots[slot] * 24;
    }
    if (group === 0) {
      group = preAggregation.next * 24;
      words[(group >> 2) + 1] = key1;
      words[(group >> 2) + 2] = key2;
      slots[slot] = preAggregation.count++;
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
  const { entries } = table;
  const otherView = partials.entries;
  for (let row = 0, other = first; row < count; row++, other += 24) {
    const group = FOUND[row];
    // First appearance
    if (isEarlier(otherView, other + 12, entries, group + 12)) {
      entries.setInt32(group + 12, otherView.getInt32(other + 12, true), true);
      entries.setInt32(group + 16, otherView.getInt32(other + 16, true), true);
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
  groupSize: 24,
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
    const entry = sorter.add(20);
    const entries = sorter.view;

    // First appearance
    entries.setInt32(entry + 4, view.getInt32(at + 12, true), true);
    entries.setInt32(entry + 8, view.getInt32(at + 16, true), true);
    // VOLSER
    entries.setInt32(entry + 12, view.getInt32(at + 4, true), true);
    entries.setInt32(entry + 16, (view.getInt32(at + 8, true) & 0xffff) | 0x40400000, true);
  }
}

const sorted = new Sort(groups, collectRows, { keyLength: 0 });

/**
 * Keeps each row of USED, which is read more than once.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function keepRows(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const entry = out.reserve(12);
    const entries = out.view;
    entries.setInt32(entry, 12, true);
    // VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 12, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 16, true) & 0xffff) | 0x40400000, true);
    out.end = entry + 12;
  }
}

const used = new SharedTable(sorted, keepRows);
const TEXT_UNKNOWN = hexView("a495929596a695");

/**
 * Passes on each row of query 1 of a union.
 * @param {Pairs} left
 * @param {RowBuffer} out
 */
function addToUnion(left, out) {
  const leftView = left.view;
  for (let row = left.row; row < left.count; left.row = ++row) {
    const leftAt = left.starts[row];
    const entry = out.reserve(20);
    const entries = out.view;
    entries.setInt32(entry, 20, true);
    // VOLSER
    entries.setInt32(entry + 4, leftView.getInt32(leftAt + 20, true), true);
    entries.setInt32(entry + 8, (leftView.getInt32(leftAt + 24, true) & 0xffff) | 0x40400000, true);
    // STATE
    entries.setInt32(entry + 12, TEXT_UNKNOWN.getInt32(0, true), true);
    entries.setInt32(entry + 16, (TEXT_UNKNOWN.getInt32(4, true) & 0xffffff) | 0x40000000, true);
    out.end = entry + 20;
  }
}

/**
 * Makes the join's left entries: the key, and what is used after the join.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function keyLeftRows(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const entry = out.reserve(28);
    const entries = out.view;
    entries.setInt32(entry, 28, true);
    // ON VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 4, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 8, true) & 0xffff) | 0x40400000, true);
    // VOLSER
    entries.setInt32(entry + 20, view.getInt32(at + 4, true), true);
    entries.setInt32(entry + 24, (view.getInt32(at + 8, true) & 0xffff) | 0x40400000, true);
    out.end = entry + 28;
  }
}

const reread = new Reread(used);

/**
 * Makes the join's right entries: the key, and what is used after the join.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function keyRightRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    const entry = out.reserve(20);
    const entries = out.view;
    entries.setInt32(entry, 20, true);
    // ON SERIAL
    entries.setInt32(entry + 4, view.getInt32(at, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 4, true) & 0xffff) | 0x40400000, true);
    // Only the first row of a key can be a match.
    if (
      entry > 0 &&
      entries.getInt32(entry + 4, true) === entries.getInt32(entry + -16, true) &&
      entries.getInt32(entry + 8, true) === entries.getInt32(entry + -12, true)
    )
      continue;
    writeOrigin(entries, entry + 12, records);
    out.end = entry + 20;
  }
}

/** @type {ReaderSpec} */
const VOLUMES = {
  datasets: [{ name: { kind: "dsname", name: "VOLUMES" } }],
  recfm: "FB",
  lrecl: 17,
  codepage: "cp037",
  isEbcdic: true,
  assumed: ["recfm", "codepage"],
  probes: [
    ["text", 0, 6],
    ["text", 6, 8],
    ["zoned", 14, 3],
  ],
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const scanVolumes = new TableScan(fixedReader(VOLUMES), { id: 1 });

/**
 * Hashes the 8 bytes of an entry's join key.
 * @param {Int32Array} words
 * @param {number} entry
 */
function hashJoinKey(words, entry) {
  const at = entry >> 2;
  let hash = 0;
  hash = mix(hash, words[at + 1]);
  hash = mix(hash, words[at + 2]);
  return spread(hash);
}

/**
 * Whether two entries have the same join key.
 * @param {Int32Array} words
 * @param {number} entry
 * @param {Int32Array} otherWords
 * @param {number} other
 */
function sameJoinKey(words, entry, otherWords, other) {
  const at = entry >> 2;
  const otherAt = other >> 2;
  return words[at + 1] === otherWords[otherAt + 1] && words[at + 2] === otherWords[otherAt + 2];
}

/**
 * Hashes the join keys of some entries.
 * @param {Int32Array} words
 * @param {number} first
 * @param {number} size
 * @param {number} count
 */
function hashJoinKeys(words, first, size, count) {
  for (let row = 0; row < count; row++) HASHES[row] = hashJoinKey(words, first + row * size);
}

/**
 * The first of some entries that has found another join key than its own, or else `count`.
 * @param {Int32Array} words
 * @param {number} first
 * @param {number} size
 * @param {number} count
 * @param {Int32Array} table
 * @param {number} row
 */
function checkJoinKeys(words, first, size, count, table, row) {
  for (; row < count; row++) {
    if (FOUND[row] >= 0 && !sameJoinKey(words, first + row * size, table, FOUND[row])) break;
  }
  return row;
}

const joined = new PickingJoin(
  [reread, keyLeftRows],
  [scanVolumes, keyRightRows],
  {
    keyLength: 8,
    sameKey: sameJoinKey,
    hashKeys: hashJoinKeys,
    checkKeys: checkJoinKeys,
    leftSize: 28,
    rightSize: 20,
    keepsLeft: true,
  },
  { most: 1, isAnti: true },
);

const TEXT_EMPTY = hexView("859497a3a8");

/**
 * Passes on each row of query 2 of a union.
 * @param {Pairs} left
 * @param {RowBuffer} out
 */
function addToUnion_2(left, out) {
  const leftView = left.view;
  for (let row = left.row; row < left.count; left.row = ++row) {
    const leftAt = left.starts[row];
    const entry = out.reserve(20);
    const entries = out.view;
    entries.setInt32(entry, 20, true);
    // VOLSER
    entries.setInt32(entry + 4, leftView.getInt32(leftAt + 4, true), true);
    entries.setInt32(entry + 8, (leftView.getInt32(leftAt + 8, true) & 0xffff) | 0x40400000, true);
    // STATE
    entries.setInt32(entry + 12, TEXT_EMPTY.getInt32(0, true), true);
    entries.setInt32(entry + 16, (TEXT_EMPTY.getInt32(4, true) & 0xff) | 0x40404000, true);
    out.end = entry + 20;
  }
}

/**
 * Makes the join's left entries: the key, and what is used after the join.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function keyLeftRows_2(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    const entry = out.reserve(20);
    const entries = out.view;
    entries.setInt32(entry, 20, true);
    // ON SERIAL
    entries.setInt32(entry + 4, view.getInt32(at, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 4, true) & 0xffff) | 0x40400000, true);
    writeOrigin(entries, entry + 12, records);
    out.end = entry + 20;
  }
}

const scanVolumes_2 = new TableScan(fixedReader(VOLUMES), { id: 2 });

/**
 * Makes the join's right entries: the key, and what is used after the join.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function keyRightRows_2(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const entry = out.reserve(20);
    const entries = out.view;
    entries.setInt32(entry, 20, true);
    // ON VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 4, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 8, true) & 0xffff) | 0x40400000, true);
    // Only the first row of a key can be a match.
    if (
      entry > 0 &&
      entries.getInt32(entry + 4, true) === entries.getInt32(entry + -16, true) &&
      entries.getInt32(entry + 8, true) === entries.getInt32(entry + -12, true)
    )
      continue;

    out.end = entry + 20;
  }
}

const reread_2 = new Reread(used);

const joined_2 = new PickingJoin(
  [scanVolumes_2, keyLeftRows_2],
  [reread_2, keyRightRows_2],
  {
    keyLength: 8,
    sameKey: sameJoinKey,
    hashKeys: hashJoinKeys,
    checkKeys: checkJoinKeys,
    leftSize: 20,
    rightSize: 20,
    keepsLeft: true,
  },
  { most: 1, isAnti: true },
);

const union = new Union([
  [joined, addToUnion],
  [joined_2, addToUnion_2],
]);

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const SHOWN_CP037 = new PairAlphabet(CP037, shown);

/**
 * Writes each row of the result.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function writeRows(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    let end = out.reserve(55);
    end = alignLeft(out, end, putText(out, end, view, at + 4, 6, SHOWN_CP037), 6); // VOLSER
    end = putString(out, end, "  ");
    end = alignLeft(out, end, putText(out, end, view, at + 12, 7, SHOWN_CP037), 7); // STATE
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
      let end = out.reserve(16);
      end = putString(out, end, "VOLSER  STATE  ");
      endLine(out, end);
      end = out.reserve(16);
      end = putString(out, end, "------  -------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "WITH USED AS (SELECT DISTINCT VOLSER FROM FILES)\nSELECT VOLSER, 'unknown' AS STATE FROM USED WHERE VOLSER NOT IN (SELECT SERIAL FROM VOLUMES)\nUNION ALL\nSELECT SERIAL, 'empty' FROM VOLUMES WHERE SERIAL NOT IN (SELECT VOLSER FROM USED)\n",
  needs: [
    { kind: "dsname", name: "FILES" },
    { kind: "dsname", name: "VOLUMES" },
  ],
  statements: [{ rows: outputPipeline(union, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
