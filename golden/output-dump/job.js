// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT *DUMP FROM VOLUMES WHERE POOL = 'WORK'

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer } from "mqflc/runtime" */
import {
  ADVISOR,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  TableScan,
  dumpRecord,
  fixedReader,
  gunzipped,
  outputPipeline,
  runCommand,
  serveAsWorker,
  shown,
} from "mqflc/runtime";

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const SHOWN_CP037 = new PairAlphabet(CP037, shown);

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 17;
    // POOL = 'WORK'
    if (view.getUint32(at + 6) !== 0xe6d6d9d2 || view.getUint32(at + 10) !== 0x40404040) continue;
    dumpRecord(out, view, at, 17, records.firstRecord + row, SHOWN_CP037);
    out.rows++;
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
 * The part of the output that sees the rows in order.
 * @returns {Format}
 */
function startOutput() {
  return {};
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT *DUMP FROM VOLUMES WHERE POOL = 'WORK'\n",
  needs: [{ kind: "dsname", name: "VOLUMES" }],
  statements: [{ rows: outputPipeline(scanVolumes, writeRows), format: startOutput }],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
