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
  putInteger,
  runCommand,
  serveAsWorker,
  wideBinary,
} from "mqflc/runtime";

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { bytes, view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 20;
    const small = bytes[at];
    const half = view.getInt16(at + 1);
    const three = view.getUint32(at + 3) >>> 8;
    const six = view.getInt16(at + 6) * 2 ** 32 + view.getUint32(at + 8);
    const double = wideBinary(view, at + 12, 8, false);
    let end = out.reserve(73);
    end = putInteger(out, end, small); // SMALL
    out.bytes[end++] = 0x2c;
    end = putInteger(out, end, half); // HALF
    out.bytes[end++] = 0x2c;
    end = putInteger(out, end, three); // THREE
    out.bytes[end++] = 0x2c;
    end = putInteger(out, end, six); // SIX
    out.bytes[end++] = 0x2c;
    end = putInteger(out, end, double); // DOUBLE
    out.bytes[end++] = 0x0a;
    out.end = end;
    out.rows++;
  }
}

/** @type {ReaderSpec} */
const T = {
  datasets: [{ name: { kind: "dsname", name: "T" } }],
  recfm: "FB",
  lrecl: 20,
  codepage: "cp037",
  isEbcdic: true,
  probes: [["other", 12, 8]],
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
      csvHeader(out, ["SMALL", "HALF", "THREE", "SIX", "DOUBLE"], settings.formulaGuard);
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
