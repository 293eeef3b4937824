// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT SERIAL, (SELECT COUNT(*) FROM FILES WHERE VOLSER = SERIAL) AS FILES
//     FROM VOLUMES
//     WHERE NOT EXISTS (SELECT * FROM FILES WHERE VOLSER = SERIAL AND EXTENTS > FREE-PCT)

/** @import { Batch, CompiledJob, Format, GroupEntries, Pairs, PreAggregation, ReaderSpec, RowBuffer, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  FOUND,
  HASHES,
  HashAggregate,
  HashJoin,
  MISSING,
  PairAlphabet,
  ParallelExecutor,
  PickingJoin,
  Progress,
  TableScan,
  alignLeft,
  alignRight,
  endLine,
  fixedReader,
  gunzipped,
  isEarlier,
  isNull,
  mix,
  outputPipeline,
  putInteger,
  putString,
  putText,
  runCommand,
  serveAsWorker,
  shown,
  spread,
  writeOrigin,
  zoned,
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
  const { words, state, slots } = preAggregation;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    // GROUP BY VOLSER
    const key1 = view.getInt32(at + 20, true);
    const key2 = (view.getInt32(at + 24, true) & 0xffff) | 0x40400000;
    let slot = spread(mix(mix(0, key1), key2)) >>> 16;
    let group = slots[slot] * 32;
    while (group > 0 && (words[(group >> 2) + 1] !== key1 || words[(group >> 2) + 2] !== key2)) {
      slot = (slot + 1) & 0xffff;
      group = slots[slot] * 32;
    }
    if (group === 0) {
      group = preAggregation.next * 32;
      words[(group >> 2) + 1] = key1;
      words[(group >> 2) + 2] = key2;
      slots[slot] = preAggregation.count++;
    }
    const start = group >> 3;
    // COUNT(*)
    state[start + 3]++;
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
  for (let row = 0, other = first; row < count; row++, other += 32) {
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

const scanFiles = new TableScan(fixedReader(FILES), { id: 2 });

const groups = new HashAggregate(scanFiles, addRows, {
  keyLength: 8,
  sameKey: sameGroupKey,
  hashKeys: hashGroupKeys,
  checkKeys: checkGroupKeys,
  groupSize: 32,
  stateAt: 20,
  merge: mergeGroups,
});

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const SHOWN_CP037 = new PairAlphabet(CP037, shown);

/**
 * Writes each row of the result.
 * @param {Pairs} left
 * @param {RowBuffer} out
 */
function writeRows(left, out) {
  const { right } = left;
  const leftView = left.view;
  const rightView = right.view;
  for (let row = left.row; row < left.count; left.row = ++row) {
    const leftAt = left.starts[row];
    const rightAt = right.starts[row];
    let first;
    const count = rightAt !== MISSING ? rightView.getFloat64(rightAt + 20, true) : NaN;
    const files = isNull((first = count)) ? 0 : first;
    let end = out.reserve(53);
    end = alignLeft(out, end, putText(out, end, leftView, leftAt + 4, 6, SHOWN_CP037), 6); // SERIAL
    end = putString(out, end, "  ");
    end = alignRight(out, end, putInteger(out, end, files), 13); // FILES
    endLine(out, end);
    out.rows++;
  }
}

/**
 * Makes the join's left entries: the key, and what is used after the join.
 * @param {Pairs} left
 * @param {RowBuffer} out
 */
function keyLeftRows(left, out) {
  const leftView = left.view;
  for (let row = left.row; row < left.count; left.row = ++row) {
    const leftAt = left.starts[row];
    const entry = out.reserve(20);
    const entries = out.view;
    entries.setInt32(entry, 20, true);
    // ON SERIAL
    entries.setInt32(entry + 4, leftView.getInt32(leftAt + 4, true), true);
    entries.setInt32(entry + 8, (leftView.getInt32(leftAt + 8, true) & 0xffff) | 0x40400000, true);

    out.end = entry + 20;
  }
}

const FREE_PCT = { name: "FREE-PCT", offset: 14, length: 3, type: "zoned decimal" };

/**
 * EXTENTS > FREE-PCT
 * @param {Pairs} left
 */
function isMatch(left) {
  const { row, right } = left;
  const rightView = right.view;
  const leftAt = left.starts[row];
  const rightAt = right.starts[row];

  return (
    (rightAt !== MISSING ? rightView.getUint16(rightAt + 20) : NaN) >
    zoned(left, leftAt + 20, 3, FREE_PCT)
  );
}

/**
 * Reads FREE-PCT, so that an invalid value skips its record.
 * @param {Batch} records
 */
function checkRecord(records) {
  const { row } = records;
  const at = row * 17;
  const freePct = zoned(records, at + 14, 3, FREE_PCT);
  return true;
}

/**
 * Makes the join's left entries: the key, and what is used after the join.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {ThreadContext} thread
 */
function keyLeftRows_2(records, out, thread) {
  const { view } = records;
  const settings = thread.settings;
  const skips = settings.onInvalid === "skip";
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    if (skips) checkRecord(records);
    const entry = out.reserve(24);
    const entries = out.view;
    entries.setInt32(entry, 24, true);
    // ON SERIAL
    entries.setInt32(entry + 4, view.getInt32(at, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 4, true) & 0xffff) | 0x40400000, true);
    writeOrigin(entries, entry + 12, records);
    entries.setInt32(entry + 20, view.getInt32(at + 14, true), true);
    out.end = entry + 24;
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

const scanVolumes = new TableScan(fixedReader(VOLUMES));

/**
 * Makes the join's right entries: the key, and what is used after the join.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function keyRightRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const entry = out.reserve(24);
    const entries = out.view;
    entries.setInt32(entry, 24, true);
    // ON VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 20, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 24, true) & 0xffff) | 0x40400000, true);
    writeOrigin(entries, entry + 12, records);
    entries.setInt32(entry + 20, view.getInt32(at + 27, true), true);
    out.end = entry + 24;
  }
}

const scanFiles_2 = new TableScan(fixedReader(FILES), { id: 1 });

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
  [scanVolumes, keyLeftRows_2],
  [scanFiles_2, keyRightRows],
  {
    keyLength: 8,
    sameKey: sameJoinKey,
    hashKeys: hashJoinKeys,
    checkKeys: checkJoinKeys,
    leftSize: 24,
    rightSize: 24,
    keepsLeft: true,
  },
  { isMatch, most: 1, isAnti: true },
);

/**
 * Makes the join's right entries: the key, and what is used after the join.
 * @param {Batch} rows
 * @param {RowBuffer} out
 */
function keyRightRows_2(rows, out) {
  const { view, starts } = rows;
  for (let row = rows.row; row < rows.count; rows.row = ++row) {
    const at = starts[row];
    const count = view.getFloat64(at + 24, true);
    const entry = out.reserve(28);
    const entries = out.view;
    entries.setInt32(entry, 28, true);
    // ON VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 4, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 8, true) & 0xffff) | 0x40400000, true);
    // COUNT(*)
    entries.setFloat64(entry + 20, count, true);
    out.end = entry + 28;
  }
}

const joined_2 = new HashJoin([joined, keyLeftRows], [groups, keyRightRows_2], {
  keyLength: 8,
  sameKey: sameJoinKey,
  hashKeys: hashJoinKeys,
  checkKeys: checkJoinKeys,
  leftSize: 20,
  rightSize: 28,
  keepsLeft: true,
});

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(22);
      end = putString(out, end, "SERIAL          FILES");
      endLine(out, end);
      end = out.reserve(22);
      end = putString(out, end, "------  -------------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "SELECT SERIAL, (SELECT COUNT(*) FROM FILES WHERE VOLSER = SERIAL) AS FILES\n  FROM VOLUMES\n  WHERE NOT EXISTS (SELECT * FROM FILES WHERE VOLSER = SERIAL AND EXTENTS > FREE-PCT)\n",
  needs: [
    { kind: "dsname", name: "VOLUMES" },
    { kind: "dsname", name: "FILES" },
  ],
  statements: [{ rows: outputPipeline(joined_2, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
