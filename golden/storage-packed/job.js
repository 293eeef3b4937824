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
  packed,
  putDecimal,
  putInteger,
  runCommand,
  serveAsWorker,
  shortPacked,
  widePacked,
} from "mqflc/runtime";

const SHORT = { name: "SHORT", offset: 0, length: 2, type: "packed decimal" };
const MEDIUM = { name: "MEDIUM", offset: 2, length: 6, type: "packed decimal" };
const WIDE = { name: "WIDE", offset: 8, length: 10, type: "packed decimal" };

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 18;
    const short = shortPacked(records, at, 2, SHORT);
    const medium = packed(records, at + 2, 6, MEDIUM);
    const wide = widePacked(records, at + 8, 10, WIDE);
    let end = out.reserve(50);
    end = putInteger(out, end, short); // SHORT
    out.bytes[end++] = 0x2c;
    end = putDecimal(out, end, medium, 2); // MEDIUM
    out.bytes[end++] = 0x2c;
    end = putDecimal(out, end, wide, 4); // WIDE
    out.bytes[end++] = 0x0a;
    out.end = end;
    out.rows++;
  }
}

/** @type {ReaderSpec} */
const T = {
  datasets: [{ name: { kind: "dsname", name: "T" } }],
  recfm: "FB",
  lrecl: 18,
  codepage: "cp037",
  isEbcdic: true,
  probes: [
    ["packed", 0, 2],
    ["packed", 2, 6],
    ["packed", 8, 10],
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
      csvHeader(out, ["SHORT", "MEDIUM", "WIDE"], settings.formulaGuard);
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
