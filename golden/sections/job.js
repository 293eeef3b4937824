// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT JOB, CPU FROM STEPS

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, Run, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  CSV_SPECIALS,
  CutText,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  Section,
  TableScan,
  csvHeader,
  csvOnTerminal,
  csvSpelling,
  csvText,
  gunzipped,
  isNull,
  onTerminal,
  outputPipeline,
  parallelVariableReader,
  putInteger,
  runCommand,
  serveAsWorker,
} from "mqflc/runtime";

const sectionUsage = new Section({ name: "section USAGE", id: 0 }, "the record");

/**
 * Whether the record has section USAGE.
 * @param {Batch} records
 */
function findUsage(records) {
  const { row, bytes, starts, lengths } = records;
  const length = lengths[row];
  const at = starts[row];

  return (
    (length >= 3 ? bytes[at + 2] : NaN) > 0 &&
    sectionUsage.find(
      records,
      length,
      length >= 2 ? bytes[at + 1] : NaN,
      length >= 3 ? bytes[at + 2] : NaN,
    )
  );
}

const jobCut = new CutText(4, 0x40);
const usageCut = new CutText(6, 0x40);

/**
 * SRB = 255
 * @param {Batch} records
 */
function isNull_3(records) {
  const { row, bytes, starts } = records;
  const at = starts[row];
  let hasUsage;
  return (
    ((hasUsage ??= findUsage(records)) && sectionUsage.length >= 6
      ? bytes[at + sectionUsage.start + 5]
      : NaN) === 255
  );
}

/** The character of each byte in cp037. */
const CP037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\x80\x81\x82\x83\x84\n\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  "  âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";

const CSV_CP037 = new PairAlphabet(CP037, csvSpelling, CSV_SPECIALS);

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {ThreadContext} thread
 */
function writeRows(records, out, thread) {
  const { bytes, view, starts, lengths } = records;
  const settings = thread.settings;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const length = lengths[row];
    const at = starts[row];
    let hasUsage;
    let first;
    let isNull_2;
    let hasUsage_2;
    // KIND = 'S'
    if (!(length >= 1 && bytes[at] === 0xe2)) continue;
    hasUsage ??= findUsage(records);
    const hasJob =
      hasUsage &&
      sectionUsage.length >= 1 &&
      jobCut.hold(bytes, view, at + sectionUsage.start, sectionUsage.length);
    const cpu = !(hasUsage && sectionUsage.length >= 1)
      ? NaN
      : (hasUsage && sectionUsage.length >= 5 ? bytes[at + sectionUsage.start + 4] : NaN) +
        (isNull(
          (first =
            (hasUsage_2 ??= !(isNull_2 ??= isNull_3(records)) && findUsage(records)) &&
            sectionUsage.length >= 6
              ? bytes[at + sectionUsage.start + 5]
              : NaN),
        )
          ? 0
          : first);
    const guard = settings.formulaGuard;
    let end = out.reserve(25);
    if (hasJob) end = csvText(out, end, jobCut.view, jobCut.at, 4, CSV_CP037, guard); // JOB
    out.bytes[end++] = 0x2c;
    end = putInteger(out, end, cpu); // CPU
    out.bytes[end++] = 0x0a;
    out.end = end;
    out.rows++;
  }
}

/** @type {ReaderSpec} */
const STEPS = {
  datasets: [{ name: { kind: "dsname", name: "STEPS" } }],
  recfm: "V",
  lrecl: 3,
  codepage: "cp037",
  isEbcdic: true,
  scratchLength: 3,
  probes: [["other", 2, 1]],
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const scanSteps = new TableScan(parallelVariableReader(STEPS));

/**
 * The part of the output that sees the rows in order.
 * @param {Run} run
 * @returns {Format}
 */
function startOutput(run) {
  const { settings } = run;
  return {
    header: (out) => {
      csvHeader(out, ["JOB", "CPU"], settings.formulaGuard);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT JOB, CPU FROM STEPS\n",
  needs: [{ kind: "dsname", name: "STEPS" }],
  statements: [
    {
      rows: outputPipeline(scanSteps, writeRows),
      format: startOutput,
      filterWrite: onTerminal(csvOnTerminal),
    },
  ],
  Executor: ParallelExecutor,
  Progress: Progress,
};

if (!serveAsWorker()) runCommand(job);
