// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME, POOL
//     FROM FILES
//     JOIN VOLUMES ON VOLSER = SERIAL
//     WHERE FREE-PCT < 10

/** @import { Batch, CompiledJob, Format, Pairs, ReaderSpec, RowBuffer } from "mqflc/runtime" */
import {
  ADVISOR,
  FOUND,
  HASHES,
  HashJoin,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  SkipPass,
  TableScan,
  alignLeft,
  copyWords,
  endLine,
  fixedReader,
  gunzipped,
  isNull,
  mix,
  outputPipeline,
  putString,
  putText,
  runCommand,
  serveAsWorker,
  shown,
  spread,
  writeOrigin,
  zoned,
} from "mqflc/runtime";

const FREE_PCT = { name: "FREE-PCT", offset: 14, length: 3, type: "zoned decimal" };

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
    // FREE-PCT < 10
    const freePct = zoned(right, rightAt + 20, 3, FREE_PCT);
    if (!(freePct < 10)) continue;
    let end = out.reserve(115);
    end = alignLeft(out, end, putText(out, end, leftView, leftAt + 20, 20, SHOWN_CP037), 20); // DSNAME
    end = putString(out, end, "  ");
    end = alignLeft(out, end, putText(out, end, rightView, rightAt + 24, 8, SHOWN_CP037), 8); // POOL
    endLine(out, end);
    out.rows++;
  }
}

/**
 * Reads what is needed of each pair, to find the records that are to be skipped.
 * @param {Pairs} left
 */
function readPairs(left) {
  const { right } = left;
  for (let row = left.row; row < left.count; left.row = ++row) {
    const rightAt = right.starts[row];
    // FREE-PCT < 10
    const freePct = zoned(right, rightAt + 20, 3, FREE_PCT);
    if (!(freePct < 10)) continue;
  }
}

/**
 * Makes the join's left entries: the key, and what is used after the join.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function keyLeftRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const entry = out.reserve(40);
    const entries = out.view;
    entries.setInt32(entry, 40, true);
    // ON VOLSER
    entries.setInt32(entry + 4, view.getInt32(at + 20, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 24, true) & 0xffff) | 0x40400000, true);
    writeOrigin(entries, entry + 12, records);
    copyWords(view, at, entries, entry + 20, 20);
    out.end = entry + 40;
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

/**
 * Makes the join's right entries: the key, and what is used after the join.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function keyRightRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    // A row with an invalid or NULL value here is tested after the join instead.
    guarded: {
      // FREE-PCT < 10
      const freePct = zoned(records, at + 14, 3);
      if (isNull(freePct)) break guarded;
      if (!(freePct < 10)) continue;
    }
    const entry = out.reserve(32);
    const entries = out.view;
    entries.setInt32(entry, 32, true);
    // ON SERIAL
    entries.setInt32(entry + 4, view.getInt32(at, true), true);
    entries.setInt32(entry + 8, (view.getInt32(at + 4, true) & 0xffff) | 0x40400000, true);
    writeOrigin(entries, entry + 12, records);
    entries.setInt32(entry + 20, view.getInt32(at + 14, true), true);
    entries.setInt32(entry + 24, view.getInt32(at + 6, true), true);
    entries.setInt32(entry + 28, view.getInt32(at + 10, true), true);
    out.end = entry + 32;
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

const joined = new HashJoin(
  [scanFiles, keyLeftRows],
  [scanVolumes, keyRightRows],
  {
    keyLength: 8,
    sameKey: sameJoinKey,
    hashKeys: hashJoinKeys,
    checkKeys: checkJoinKeys,
    leftSize: 40,
    rightSize: 32,
  },
  new SkipPass(readPairs),
);

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(31);
      end = putString(out, end, "DSNAME                POOL    ");
      endLine(out, end);
      end = out.reserve(31);
      end = putString(out, end, "--------------------  --------");
      endLine(out, end);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query:
    "SELECT DSNAME, POOL\n  FROM FILES\n  JOIN VOLUMES ON VOLSER = SERIAL\n  WHERE FREE-PCT < 10\n",
  needs: [
    { kind: "dsname", name: "FILES" },
    { kind: "dsname", name: "VOLUMES" },
  ],
  statements: [{ rows: outputPipeline(joined, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
