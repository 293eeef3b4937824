// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT A.DSNAME, B.DSNAME, POOL, A.COST - B.COST AS MORE
//     FROM FILES A, VOLUMES, FILES B
//     WHERE A.VOLSER = SERIAL AND B.VOLSER = SERIAL AND A.DSNAME < B.DSNAME

/** @import { Batch, CompiledJob, Format, Pairs, ReaderSpec, RowBuffer, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  FOUND,
  HASHES,
  HashJoin,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  TableScan,
  alignLeft,
  alignRight,
  compareBytes,
  copyWords,
  endLine,
  fixedReader,
  gunzipped,
  mix,
  outputPipeline,
  putDecimal,
  putString,
  putText,
  runCommand,
  serveAsWorker,
  shortPacked,
  shown,
  spread,
  writeOrigin,
} from "mqflc/runtime";

const COST = {
  name: "COST",
  offset: 29,
  length: 4,
  type: "packed decimal",
  carried: { scan: 0, originAt: 48, recordAt: 0 },
};

const COST_2 = { name: "COST", offset: 29, length: 4, type: "packed decimal" };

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
    // A.DSNAME < B.DSNAME
    if (!(compareBytes(leftView, leftAt + 20, rightView, rightAt + 20, 20) < 0)) continue;
    const aCost = shortPacked(left, leftAt + 56, 4, COST);
    const bCost = shortPacked(right, rightAt + 40, 4, COST_2);
    const more = aCost - bCost;
    let end = out.reserve(219);
    end = alignLeft(out, end, putText(out, end, leftView, leftAt + 20, 20, SHOWN_CP037), 20); // A.DSNAME
    end = putString(out, end, "  ");
    end = alignLeft(out, end, putText(out, end, rightView, rightAt + 20, 20, SHOWN_CP037), 20); // B.DSNAME
    end = putString(out, end, "  ");
    end = alignLeft(out, end, putText(out, end, leftView, leftAt + 40, 8, SHOWN_CP037), 8); // POOL
    end = putString(out, end, "  ");
    end = alignRight(out, end, putDecimal(out, end, more, 2), 10); // MORE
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
  const { right } = left;
  const leftView = left.view;
  const rightView = right.view;
  for (let row = left.row; row < left.count; left.row = ++row) {
    const leftAt = left.starts[row];
    const rightAt = right.starts[row];
    const entry = out.reserve(60);
    const entries = out.view;
    entries.setInt32(entry, 60, true);
    // ON SERIAL
    entries.setInt32(entry + 4, rightView.getInt32(rightAt + 4, true), true);
    entries.setInt32(
      entry + 8,
      (rightView.getInt32(rightAt + 8, true) & 0xffff) | 0x40400000,
      true,
    );
    entries.setInt32(entry + 48, leftView.getInt32(leftAt + 12, true), true);
    entries.setInt32(entry + 52, leftView.getInt32(leftAt + 16, true), true);
    copyWords(leftView, leftAt + 20, entries, entry + 20, 20);
    entries.setInt32(entry + 56, leftView.getInt32(leftAt + 40, true), true);
    entries.setInt32(entry + 40, rightView.getInt32(rightAt + 20, true), true);
    entries.setInt32(entry + 44, rightView.getInt32(rightAt + 24, true), true);
    out.end = entry + 60;
  }
}

/**
 * Reads A.COST, so that an invalid value skips its record.
 * @param {Batch} records
 */
function checkRecord(records) {
  const { row } = records;
  const at = row * 37;
  const aCost = shortPacked(records, at + 29, 4, COST_2);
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
    const at = row * 37;
    if (skips) checkRecord(records);
    const entry = out.reserve(44);
    const entries = out.view;
    entries.setInt32(entry, 44, true);
    // ON A.VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 20, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 24, true) & 0xffff) | 0x40400000, true);
    writeOrigin(entries, entry + 12, records);
    copyWords(view, at, entries, entry + 20, 20);
    entries.setInt32(entry + 40, view.getInt32(at + 29, true), true);
    out.end = entry + 44;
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

const scanA = new TableScan(fixedReader(FILES));

/**
 * Makes the join's right entries: the key, and what is used after the join.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function keyRightRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    const entry = out.reserve(28);
    const entries = out.view;
    entries.setInt32(entry, 28, true);
    // ON SERIAL
    entries.setInt32(entry + 4, view.getInt32(at, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 4, true) & 0xffff) | 0x40400000, true);
    writeOrigin(entries, entry + 12, records);
    entries.setInt32(entry + 20, view.getInt32(at + 6, true), true);
    entries.setInt32(entry + 24, view.getInt32(at + 10, true), true);
    out.end = entry + 28;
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

const joined = new HashJoin([scanA, keyLeftRows_2], [scanVolumes, keyRightRows], {
  keyLength: 8,
  sameKey: sameJoinKey,
  hashKeys: hashJoinKeys,
  checkKeys: checkJoinKeys,
  leftSize: 44,
  rightSize: 28,
});

/**
 * Reads B.COST, so that an invalid value skips its record.
 * @param {Batch} records
 */
function checkRecord_2(records) {
  const { row } = records;
  const at = row * 37;
  const bCost = shortPacked(records, at + 29, 4, COST_2);
  return true;
}

/**
 * Makes the join's right entries: the key, and what is used after the join.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {ThreadContext} thread
 */
function keyRightRows_2(records, out, thread) {
  const { view } = records;
  const settings = thread.settings;
  const skips = settings.onInvalid === "skip";
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    if (skips) checkRecord_2(records);
    const entry = out.reserve(44);
    const entries = out.view;
    entries.setInt32(entry, 44, true);
    // ON B.VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 20, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 24, true) & 0xffff) | 0x40400000, true);
    writeOrigin(entries, entry + 12, records);
    copyWords(view, at, entries, entry + 20, 20);
    entries.setInt32(entry + 40, view.getInt32(at + 29, true), true);
    out.end = entry + 44;
  }
}

const scanB = new TableScan(fixedReader(FILES), { id: 2 });

const joined_2 = new HashJoin([joined, keyLeftRows], [scanB, keyRightRows_2], {
  keyLength: 8,
  sameKey: sameJoinKey,
  hashKeys: hashJoinKeys,
  checkKeys: checkJoinKeys,
  leftSize: 60,
  rightSize: 44,
});

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(65);
      end = putString(out, end, "A.DSNAME              B.DSNAME              POOL            MORE");
      endLine(out, end);
      end = out.reserve(65);
      end = putString(out, end, "--------------------  --------------------  --------  ----------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "SELECT A.DSNAME, B.DSNAME, POOL, A.COST - B.COST AS MORE\n  FROM FILES A, VOLUMES, FILES B\n  WHERE A.VOLSER = SERIAL AND B.VOLSER = SERIAL AND A.DSNAME < B.DSNAME\n",
  needs: [
    { kind: "dsname", name: "FILES" },
    { kind: "dsname", name: "VOLUMES" },
  ],
  statements: [{ rows: outputPipeline(joined_2, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
