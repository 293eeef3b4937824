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
  ibmFloat,
  onTerminal,
  outputPipeline,
  putFloat,
  runCommand,
  serveAsWorker,
} from "mqflc/runtime";

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 12;
    const single = ibmFloat(view, at, 4);
    const double = ibmFloat(view, at + 4, 8);
    let end = out.reserve(55);
    end = putFloat(out, end, single, "ibm-single"); // SINGLE
    out.bytes[end++] = 0x2c;
    end = putFloat(out, end, double, "double"); // DOUBLE
    out.bytes[end++] = 0x0a;
    out.end = end;
    out.rows++;
  }
}

/** @type {ReaderSpec} */
const T = {
  datasets: [{ name: { kind: "dsname", name: "T" } }],
  recfm: "FB",
  lrecl: 12,
  codepage: "cp037",
  isEbcdic: true,
  probes: [["other", 4, 8]],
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
      csvHeader(out, ["SINGLE", "DOUBLE"], settings.formulaGuard);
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
