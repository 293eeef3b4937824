// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT SERIAL, POOL
//     FROM VOLUMES
//     FORMAT OPTIONS NODICTIONARY FB 160

/** @import { Batch, Format, Job, RowBuffer, Run, SourceSpec } from "mqflc/runtime" */
import {
  FixedLines,
  Scan,
  alignLeft,
  binaryOnTerminal,
  emit,
  fixedSource,
  main,
  putString,
  putText,
  serveAsWorker,
  shownAlphabet,
} from "mqflc/runtime";

/** The character of each byte in cp037. */
const CP037 =
  "\u0000\u0001\u0002\u0003\u009c\t\u0086\u007f\u0097\u008d\u008e\u000b\f\r\u000e\u000f\u0010\u0011\u0012\u0013\u009d\u0085\b\u0087\u0018\u0019\u0092\u008f\u001c\u001d\u001e\u001f\u0080\u0081\u0082\u0083\u0084\n\u0017\u001b\u0088\u0089\u008a\u008b\u008c\u0005\u0006\u0007\u0090\u0091\u0016\u0093\u0094\u0095\u0096\u0004\u0098\u0099\u009a\u009b\u0014\u0015\u009e\u001a  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×{ABCDEFGHI\u00adôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\u009f";

const SHOWN_CP037 = shownAlphabet(CP037);
const FIXED_LINES = new FixedLines("cp037", CP037, 16);

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    let end = out.reserve(59);
    end = alignLeft(out, end, putText(out, end, view, at, 6, SHOWN_CP037), 6); // SERIAL
    end = putString(out, end, "  ");
    end = alignLeft(out, end, putText(out, end, view, at + 6, 8, SHOWN_CP037), 8); // POOL
    FIXED_LINES.endLine(out, end);
    out.rows++;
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

const allRecords = new Scan(fixedSource(VOLUMES));

/**
 * The part of the output that sees the rows in order.
 * @param {Run} run
 * @returns {Format}
 */
function startOutput(run) {
  run.note("upload the output in binary, with RECFM=FB LRECL=16 BLKSIZE=160");
  return {};
}

/** @type {Job} */
const job = {
  query: "SELECT SERIAL, POOL\n  FROM VOLUMES\n  FORMAT OPTIONS NODICTIONARY FB 160\n",
  needs: [{ kind: "dsname", name: "VOLUMES" }],
  statements: [
    { rows: emit(allRecords, writeRows), format: startOutput, onTerminal: binaryOnTerminal },
  ],
};

if (!serveAsWorker()) main(job);
