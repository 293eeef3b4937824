// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT A.SERIAL, B.FREE-PCT
//     FROM NOSORT VOLUMES AS A
//     LEFT JOIN NOSORT VOLUMES AS B ON SERIAL = SERIAL

/** @import { Batch, Format, Job, Pairs, RowBuffer, SourceSpec, Thread } from "mqflc/runtime" */
import {
  MISSING,
  MergeJoin,
  Scan,
  alignLeft,
  alignRight,
  emit,
  endLine,
  fixedSource,
  keyOrder,
  main,
  putInteger,
  putString,
  putText,
  serveAsWorker,
  shownAlphabet,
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
  for (let row = left.row; row < left.count; left.row = ++row) {
    const leftAt = left.starts[row];
    const rightAt = right.starts[row];
    const freePct = rightAt !== MISSING ? zoned(right, rightAt + 20, 3, FREE_PCT) : NaN;
    let end = out.reserve(43);
    end = alignLeft(out, end, putText(out, end, leftView, leftAt + 4, 6, SHOWN_CP037), 8); // A.SERIAL
    end = putString(out, end, "  ");
    end = alignRight(out, end, putInteger(out, end, freePct), 10); // B.FREE-PCT
    endLine(out, end);
    out.rows++;
  }
}

/**
 * Makes the join's left entries: the key, and the bytes used later.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {Thread} thread
 */
function keyLeftRecords(records, out, thread) {
  const { view } = records;
  const nosortOrder = keyOrder(thread, "NOSORT", 0, 8);
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    nosortOrder.view.setInt32(nosortOrder.next, view.getInt32(at, true), true);
    nosortOrder.view.setInt32(
      nosortOrder.next + 4,
      (view.getInt32(at + 4, true) & 0xffff) | 0x40400000,
      true,
    );
    nosortOrder.requireAscent(records);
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

/** @type {SourceSpec} */
const VOLUMES = {
  datasets: [{ name: { kind: "dsname", name: "VOLUMES" } }],
  recfm: "FB",
  lrecl: 17,
  codepage: "cp037",
  isEbcdic: true,
  assumed: ["recfm", "codepage"],
};

const leftRecords = new Scan(fixedSource(VOLUMES), { sequential: "all files" });

/**
 * Makes the join's right entries: the key, and the bytes used later.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {Thread} thread
 */
function keyRightRecords(records, out, thread) {
  const { view } = records;
  const nosortOrder = keyOrder(thread, "NOSORT", 1, 8);
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    nosortOrder.view.setInt32(nosortOrder.next, view.getInt32(at, true), true);
    nosortOrder.view.setInt32(
      nosortOrder.next + 4,
      (view.getInt32(at + 4, true) & 0xffff) | 0x40400000,
      true,
    );
    nosortOrder.requireAscent(records);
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

const rightRecords = new Scan(fixedSource(VOLUMES), { side: 1, sequential: "all files" });

const joined = new MergeJoin([leftRecords, keyLeftRecords], [rightRecords, keyRightRecords], {
  keyLength: 8,
  leftSize: 20,
  rightSize: 24,
  keepsLeft: true,
});

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {
    header: (out) => {
      let end = out.reserve(21);
      end = putString(out, end, "A.SERIAL  B.FREE-PCT");
      endLine(out, end);
      end = out.reserve(21);
      end = putString(out, end, "--------  ----------");
      endLine(out, end);
    },
  };
}

/** @type {Job} */
const job = {
  query:
    "SELECT A.SERIAL, B.FREE-PCT\n  FROM NOSORT VOLUMES AS A\n  LEFT JOIN NOSORT VOLUMES AS B ON SERIAL = SERIAL\n",
  needs: [{ kind: "dsname", name: "VOLUMES" }],
  statements: [{ rows: emit(joined, writeRows), format: startOutput }],
};

if (!serveAsWorker()) main(job);
