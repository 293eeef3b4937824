// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT * FROM FILES

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer } from "mqflc/runtime" */
import {
  ADVISOR,
  DateTable,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  TableScan,
  checkedDate,
  fixedReader,
  gunzipped,
  isNull,
  jsonKey,
  jsonKeys,
  jsonNull,
  jsonSpelling,
  jsonString,
  ordinalDate,
  outputPipeline,
  putDate,
  putDecimal,
  putHex,
  putInteger,
  putText,
  runCommand,
  serveAsWorker,
  shortPacked,
} from "mqflc/runtime";

const KEYS = jsonKeys(["DSNAME", "VOLSER", "FLAGS", "EXTENTS", "COST", "REFDATE"]);
const COST = { name: "COST", offset: 29, length: 4, type: "packed decimal" };
const REFDATE = { name: "REFDATE", offset: 33, length: 4, type: "date YYYYDDD" };

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const JSON_CP037 = new PairAlphabet(CP037, jsonSpelling);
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
    let end = out.reserve(277);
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
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {};
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT * FROM FILES\n",
  needs: [{ kind: "dsname", name: "FILES" }],
  statements: [{ rows: outputPipeline(scanFiles, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
