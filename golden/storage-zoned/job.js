// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT * FROM T

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, Run } from "mqflc/runtime" */
import {
  ADVISOR,
  ParallelExecutor,
  Progress,
  TableScan,
  csvHeader,
  csvOnTerminal,
  fixedReader,
  gunzipped,
  onTerminal,
  outputPipeline,
  putDecimal,
  putInteger,
  runCommand,
  serveAsWorker,
  styledZoned,
  zoned,
} from "mqflc/runtime";

const PLAIN = { name: "PLAIN", offset: 0, length: 3, type: "zoned decimal" };
const SIGNED_NO = { name: "SIGNED-NO", offset: 3, length: 3, type: "zoned decimal" };
const LEADS = { name: "LEADS", offset: 6, length: 3, type: "zoned decimal" };
const ZONED_STYLE = { leading: true, separate: true };

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 9;
    const plain = zoned(records, at, 3, PLAIN);
    const signedNo = zoned(records, at + 3, 3, SIGNED_NO);
    const leads = Number(styledZoned(records, at + 6, 3, ZONED_STYLE, LEADS));
    let end = out.reserve(24);
    end = putInteger(out, end, plain); // PLAIN
    out.bytes[end++] = 0x2c;
    end = putDecimal(out, end, signedNo, 1); // SIGNED-NO
    out.bytes[end++] = 0x2c;
    end = putInteger(out, end, leads); // LEADS
    out.bytes[end++] = 0x0a;
    out.end = end;
    out.rows++;
  }
}

/** @type {ReaderSpec} */
const T = {
  datasets: [{ name: { kind: "dsname", name: "T" } }],
  recfm: "FB",
  lrecl: 9,
  codepage: "cp037",
  isEbcdic: true,
  probes: [
    ["zoned", 0, 3],
    ["zoned", 3, 3],
    ["other", 6, 3],
  ],
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const scanT = new TableScan(fixedReader(T));

/**
 * The part of the output that sees the rows in order.
 * @param {Run} run
 * @returns {Format}
 */
function startOutput(run) {
  const { settings } = run;
  return {
    header: (out) => {
      csvHeader(out, ["PLAIN", "SIGNED-NO", "LEADS"], settings.formulaGuard);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT * FROM T\n",
  needs: [{ kind: "dsname", name: "T" }],
  statements: [
    {
      rows: outputPipeline(scanT, writeRows),
      format: startOutput,
      filterWrite: onTerminal(csvOnTerminal),
    },
  ],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
