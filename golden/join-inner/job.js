// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME, POOL
//     FROM FILES
//     JOIN VOLUMES ON VOLSER = SERIAL
//     WHERE FREE-PCT < 10

/** @import { Batch, Format, Job, Pairs, RowBuffer, SourceSpec } from "mqflc/runtime" */
import {
  FOUND,
  HASHES,
  Join,
  JoinScreen,
  Scan,
  alignLeft,
  copyWords,
  emit,
  endLine,
  fixedSource,
  isNull,
  main,
  mix,
  putString,
  putText,
  serveAsWorker,
  shownAlphabet,
  spread,
  writeOrigin,
  zoned,
} from "mqflc/runtime";

const FREE_PCT = { name: "FREE-PCT", offset: 14, length: 3, type: "zoned decimal" };

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const SHOWN_CP037 = shownAlphabet(CP037);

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
 * Makes the join's left entries: the key, and the bytes used later.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function keyLeftRecords(records, out) {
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

/** @type {SourceSpec} */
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
};

const leftRecords = new Scan(fixedSource(FILES));

/**
 * Makes the join's right entries: the key, and the bytes used later.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function keyRightRecords(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    // A record with a bad or NULL value here is tested after the join instead.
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

/** @type {SourceSpec} */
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
};

const rightRecords = new Scan(fixedSource(VOLUMES), { side: 1 });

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

const joined = new Join(
  [leftRecords, keyLeftRecords],
  [rightRecords, keyRightRecords],
  {
    keyLength: 8,
    sameKey: sameJoinKey,
    hashKeys: hashJoinKeys,
    checkKeys: checkJoinKeys,
    leftSize: 40,
    rightSize: 32,
  },
  new JoinScreen(readPairs),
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

/** @type {Job} */
const job = {
  query:
    "SELECT DSNAME, POOL\n  FROM FILES\n  JOIN VOLUMES ON VOLSER = SERIAL\n  WHERE FREE-PCT < 10\n",
  needs: [
    { kind: "dsname", name: "FILES" },
    { kind: "dsname", name: "VOLUMES" },
  ],
  statements: [{ rows: emit(joined, writeRows), format: startOutput }],
};

if (!serveAsWorker()) main(job);
