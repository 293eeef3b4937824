// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT * FROM T

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, Run } from "mqflc/runtime" */
import {
  ADVISOR,
  DateTable,
  ParallelExecutor,
  Progress,
  TableScan,
  calendarDate,
  centuryDate,
  checkedDate,
  clockDate,
  csvHeader,
  csvOnTerminal,
  dateDigits,
  dscbDate,
  fixedReader,
  gunzipped,
  hexView,
  onTerminal,
  ordinalDate,
  outputPipeline,
  putDate,
  runCommand,
  serveAsWorker,
  shortPacked,
} from "mqflc/runtime";

const JULIAN = { name: "JULIAN", offset: 0, length: 4, type: "date YYYYDDD" };
const CENTURY = { name: "CENTURY", offset: 4, length: 4, type: "date CYYDDD" };
const WRITTEN = { name: "WRITTEN", offset: 8, length: 10, type: "date DD.MM.YYYY" };

/** DD.MM.YYYY */
const DATE_SHAPE = hexView("f0f04bf0f04bf0f0f0f0", 0);

/**
 * The date that the digits DDMMYYYY stand for, or NaN.
 * @param {number} digits
 */
function dateOfDdmmyyyy(digits) {
  return digits === 0
    ? 0
    : calendarDate(digits % 10000, Math.floor(digits / 10000) % 100, Math.floor(digits / 1000000));
}

const VTOC = { name: "VTOC", offset: 18, length: 3, type: "date DSCB" };
const DATES = new DateTable("YYYY-MM-DD");

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 */
function writeRows(records, out) {
  const { bytes, view } = records;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 29;
    const julian = checkedDate(ordinalDate(shortPacked(records, at, 4)), records, at, JULIAN);
    const century = checkedDate(
      centuryDate(shortPacked(records, at + 4, 4)),
      records,
      at + 4,
      CENTURY,
    );
    const written = checkedDate(
      dateOfDdmmyyyy(dateDigits(bytes, at + 8, DATE_SHAPE, 0xf0)),
      records,
      at + 8,
      WRITTEN,
    );
    const vtoc = checkedDate(dscbDate(view, at + 18), records, at + 18, VTOC);
    const clock = clockDate(records, at + 21, 0x40);
    let end = out.reserve(70);
    end = putDate(out, end, julian, DATES); // JULIAN
    out.bytes[end++] = 0x2c;
    end = putDate(out, end, century, DATES); // CENTURY
    out.bytes[end++] = 0x2c;
    end = putDate(out, end, written, DATES); // WRITTEN
    out.bytes[end++] = 0x2c;
    end = putDate(out, end, vtoc, DATES); // VTOC
    out.bytes[end++] = 0x2c;
    end = putDate(out, end, clock, DATES); // CLOCK
    out.bytes[end++] = 0x0a;
    out.end = end;
    out.rows++;
  }
}

/** @type {ReaderSpec} */
const T = {
  datasets: [{ name: { kind: "dsname", name: "T" } }],
  recfm: "FB",
  lrecl: 29,
  codepage: "cp037",
  isEbcdic: true,
  probes: [
    ["packed", 0, 4],
    ["packed", 4, 4],
    ["other", 21, 8],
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
      csvHeader(out, ["JULIAN", "CENTURY", "WRITTEN", "VTOC", "CLOCK"], settings.formulaGuard);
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
