// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT DSNAME, SERIAL
//     FROM FILES
//     FULL OUTER JOIN VOLUMES ON VOLSER = SERIAL
//     WHERE DSNAME IS NULL OR SERIAL IS NULL

/** @import { Batch, Format, Job, Pairs, RowBuffer, SourceSpec } from "mqflc/runtime" */
import {
  FOUND,
  HASHES,
  Join,
  MISSING,
  Scan,
  alignLeft,
  copyWords,
  emit,
  endLine,
  fixedSource,
  main,
  mix,
  putString,
  putText,
  serveAsWorker,
  shownAlphabet,
  spread,
  writeOrigin,
} from "mqflc/runtime";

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
    // DSNAME IS NULL OR SERIAL IS NULL
    if (leftAt !== MISSING && rightAt !== MISSING) continue;
    const hasDsname = leftAt !== MISSING;
    const hasSerial = rightAt !== MISSING;
    let end = out.reserve(107);
    end = alignLeft(
      out,
      end,
      !hasDsname ? end : putText(out, end, leftView, leftAt + 28, 20, SHOWN_CP037),
      20,
    ); // DSNAME
    end = putString(out, end, "  ");
    end = alignLeft(
      out,
      end,
      !hasSerial ? end : putText(out, end, rightView, rightAt + 8, 6, SHOWN_CP037),
      6,
    ); // SERIAL
    endLine(out, end);
    out.rows++;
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
    const entry = out.reserve(48);
    const entries = out.view;
    entries.setInt32(entry, 48, true);
    // ON VOLSER
    entries.setInt32(entry + 4, 1);
    entries.setInt32(entry + 8, view.getInt32(at + 20, true), true);
    entries.setInt32(entry + 12, (view.getInt32(at + 24, true) & 0xffff) | 0x40400000, true);
    entries.setInt32(entry + 16, 2);
    writeOrigin(entries, entry + 20, records);
    copyWords(view, at, entries, entry + 28, 20);
    out.end = entry + 48;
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
    const entry = out.reserve(28);
    const entries = out.view;
    entries.setInt32(entry, 28, true);
    // ON SERIAL
    entries.setInt32(entry + 4, 1);
    entries.setInt32(entry + 8, view.getInt32(at, true), true);
    entries.setInt32(entry + 12, (view.getInt32(at + 4, true) & 0xffff) | 0x40400000, true);
    entries.setInt32(entry + 16, 2);
    writeOrigin(entries, entry + 20, records);

    out.end = entry + 28;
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
};

const rightRecords = new Scan(fixedSource(VOLUMES), { side: 1 });

/**
 * Hashes the 16 bytes of an entry's join key.
 * @param {Int32Array} words
 * @param {number} entry
 */
function hashJoinKey(words, entry) {
  const at = entry >> 2;
  let hash = 0;
  hash = mix(hash, words[at + 1]);
  hash = mix(hash, words[at + 2]);
  hash = mix(hash, words[at + 3]);
  hash = mix(hash, words[at + 4]);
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
  return (
    words[at + 1] === otherWords[otherAt + 1] &&
    words[at + 2] === otherWords[otherAt + 2] &&
    words[at + 3] === otherWords[otherAt + 3] &&
    words[at + 4] === otherWords[otherAt + 4]
  );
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

const joined = new Join([leftRecords, keyLeftRecords], [rightRecords, keyRightRecords], {
  keyLength: 16,
  sameKey: sameJoinKey,
  hashKeys: hashJoinKeys,
  checkKeys: checkJoinKeys,
  leftSize: 48,
  rightSize: 28,
  keepsLeft: true,
  keepsRight: true,
});

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(29);
      end = putString(out, end, "DSNAME                SERIAL");
      endLine(out, end);
      end = out.reserve(29);
      end = putString(out, end, "--------------------  ------");
      endLine(out, end);
    },
  };
}

/** @type {Job} */
const job = {
  query:
    "SELECT DSNAME, SERIAL\n  FROM FILES\n  FULL OUTER JOIN VOLUMES ON VOLSER = SERIAL\n  WHERE DSNAME IS NULL OR SERIAL IS NULL\n",
  needs: [
    { kind: "dsname", name: "FILES" },
    { kind: "dsname", name: "VOLUMES" },
  ],
  statements: [{ rows: emit(joined, writeRows), format: startOutput }],
};

if (!serveAsWorker()) main(job);
