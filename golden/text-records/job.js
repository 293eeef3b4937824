// Compiled by mqflc 1.0.0 from this query. Run it with node; --help lists its options.
//
//   SELECT NAME, QTY FROM T WHERE QTY > 1

/** @import { Batch, CompiledJob, Format, ReaderSpec, RowBuffer, Run, ThreadContext } from "mqflc/runtime" */
import {
  ADVISOR,
  CSV_SPECIALS,
  PairAlphabet,
  ParallelExecutor,
  Progress,
  TableScan,
  csvHeader,
  csvOnTerminal,
  csvSpelling,
  csvText,
  gunzipped,
  onTerminal,
  outputPipeline,
  putInteger,
  runCommand,
  serveAsWorker,
  styledZoned,
  textReader,
} from "mqflc/runtime";

const QTY = { name: "QTY", offset: 5, length: 2, type: "zoned decimal", blank: 0x20 };
const ZONED_STYLE = { ascii: true };

/** The character of each byte in windows-1252. */
const WINDOWS_1252 =
  "\x00\x01\x02\x03\x04\x05\x06\x07\x08\x09\n\x0b\x0c\x0d\x0e\x0f\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f !\"#$%&'()*+,-./0123456789:;<=>?" +
  "@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~\x7f" +
  "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ ¡¢£¤¥¦§¨©ª«¬\xad®¯°±²³´µ¶·¸¹º»¼½¾¿" +
  "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ";

const CSV_WINDOWS_1252 = new PairAlphabet(WINDOWS_1252, csvSpelling, CSV_SPECIALS);

/**
 * Writes each row of the result.
 * @param {Batch} records
 * @param {RowBuffer} out
 * @param {ThreadContext} thread
 */
function writeRows(records, out, thread) {
  const { view } = records;
  const settings = thread.settings;
  for (let row = records.row; row < records.count; records.row = ++row) {
    const at = row * 7;
    // QTY > 1
    const qty = Number(styledZoned(records, at + 5, 2, ZONED_STYLE, QTY));
    if (!(qty > 1)) continue;
    const guard = settings.formulaGuard;
    let end = out.reserve(26);
    end = csvText(out, end, view, at, 5, CSV_WINDOWS_1252, guard); // NAME
    out.bytes[end++] = 0x2c;
    end = putInteger(out, end, qty); // QTY
    out.bytes[end++] = 0x0a;
    out.end = end;
    out.rows++;
  }
}

/** @type {ReaderSpec} */
const T = {
  datasets: [{ name: { kind: "dsname", name: "T" } }],
  recfm: "TEXT",
  lrecl: 7,
  codepage: "windows-1252",
  isEbcdic: false,
  probes: [
    ["text", 0, 5],
    ["zoned", 5, 2],
  ],
  advisor: ADVISOR,
  gunzip: gunzipped,
};

const scanT = new TableScan(textReader(T, WINDOWS_1252));

/**
 * The part of the output that sees the rows in order.
 * @param {Run} run
 * @returns {Format}
 */
function startOutput(run) {
  const { settings } = run;
  return {
    header: (out) => {
      csvHeader(out, ["NAME", "QTY"], settings.formulaGuard);
    },
  };
}

/** @type {CompiledJob} */
const job = {
  query: "SELECT NAME, QTY FROM T WHERE QTY > 1\n",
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
