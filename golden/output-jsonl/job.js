// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT * FROM FILES

/** @import { Batch, Format, Job, RowBuffer, SourceSpec } from "mqflc/runtime" */
import {
  DateTable,
  Scan,
  checkedDate,
  emit,
  fixedSource,
  isNull,
  jsonAlphabet,
  jsonKey,
  jsonKeys,
  jsonNull,
  jsonString,
  main,
  ordinalDate,
  putDate,
  putDecimal,
  putHex,
  putInteger,
  putText,
  serveAsWorker,
  shortPacked,
} from "mqflc/runtime";

const KEYS = jsonKeys(["DSNAME", "VOLSER", "FLAGS", "EXTENTS", "COST", "REFDATE"]);
const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };
const REFDATE = { name: "REFDATE", offset: 33, length: 4, type: "date YYYYDDD" };

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const JSON_CP037 = jsonAlphabet(CP037);
const DATES = new DateTable("YYYY-MM-DD");

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 37;
    const extents = view.getUint16(at + 27);
    const cost = shortPacked(records, at + 29, 4, COST);
    const refdate = checkedDate(
      ordinalDate(shortPacked(records, at + 33, 4)),
      records,
      at + 33,
      REFDATE,
    );
    let end = out.reserve(278);
    end = jsonKey(out, end, KEYS[0]); // DSNAME
    end = jsonString(out, end, putText(out, end + 1, view, at, 20, JSON_CP037));
    end = jsonKey(out, end, KEYS[1]); // VOLSER
    end = jsonString(out, end, putText(out, end + 1, view, at + 20, 6, JSON_CP037));
    end = jsonKey(out, end, KEYS[2]); // FLAGS
    end = jsonString(out, end, putHex(out, end + 1, view, at + 26, 1));
    end = jsonKey(out, end, KEYS[3]); // EXTENTS
    end = putInteger(out, end, extents);
    end = jsonKey(out, end, KEYS[4]); // COST
    end = isNull(cost) ? jsonNull(out, end) : putDecimal(out, end, cost, 2);
    end = jsonKey(out, end, KEYS[5]); // REFDATE
    end = !(refdate > 0)
      ? jsonNull(out, end)
      : jsonString(out, end, putDate(out, end + 1, refdate, DATES));
    out.bytes[end++] = 0x7d;
    out.bytes[end++] = 0x0a;
    out.end = end;
    out.rows++;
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

const allRecords = new Scan(fixedSource(FILES));

/**
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {};
}

/** @type {Job} */
const job = {
  query: "SELECT * FROM FILES\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: emit(allRecords, writeRows), format: startOutput }],
};

if (!serveAsWorker()) main(job);
