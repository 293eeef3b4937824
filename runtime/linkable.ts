// Generated code may name these exports. A job links only the ones that it uses.

export type { Batch, FieldInfo } from "./core/batch.ts";
export type { Format, Job as CompiledJob } from "./core/job.ts";
export type { ReaderSpec } from "./core/reader.ts";
export type { RowBuffer } from "./core/row-buffer.ts";
export type { Run, Settings, WithSettings } from "./core/run.ts";
export type { ThreadContext } from "./core/thread.ts";

export { calendarDate, dateOf } from "./values/calendar.ts";
export { checkedCount } from "./values/counts.ts";
export * from "./values/dates.ts";
export { hashWords, mix, sameWords, spread } from "./values/hash.ts";
export { differs, isNull } from "./values/invalid.ts";
export * from "./values/keys.ts";
export * from "./values/numbers/binary.ts";
export { edited, withDecimalComma } from "./values/numbers/edited.ts";
export { addExact, average, numberSet, scaleUp, toDouble } from "./values/numbers/exact.ts";
export { compareWithFloat, lostInDouble, type Exact } from "./values/numbers/exact.ts";
export { floatText, ibmFloat, ibmFloatBits, ieeeFloat } from "./values/numbers/float.ts";
export { isPreferredSign, packed, shortPacked } from "./values/numbers/packed.ts";
export { unsignedPacked, widePacked } from "./values/numbers/packed.ts";
export * from "./values/numbers/sum.ts";
export { styledZoned, zoned } from "./values/numbers/zoned.ts";
export { Cursor } from "./values/records/cursor.ts";
export { Section } from "./values/records/section.ts";
export { exactParameter, numberParameter, textParameter } from "./values/parameters.ts";
export { AcsMask } from "./values/text/acs-mask.ts";
export * from "./values/text/bytes.ts";
export * from "./values/text/padding.ts";
export * from "./values/text/search.ts";
export { TextSet } from "./values/text/text-set.ts";
export * from "./values/text/translate.ts";

export { withAncestors } from "./input/ancestors/reader.ts";
export { ADVISOR } from "./input/detect/advisor.ts";
export { advisorKnowing } from "./input/detect/layout-advisor.ts";
export { familyReader } from "./input/families.ts";
export { fileNameOf, withFileNames } from "./input/files/file-names.ts";
export { gunzipped } from "./input/files/gunzip.ts";
export { fixedReader } from "./input/fixed/reader.ts";
export { seeking } from "./input/fixed/seek.ts";
export { fixedStreamReader } from "./input/fixed/stream.ts";
export { skippingLast } from "./input/skip-last.ts";
export { textReader } from "./input/text/reader.ts";
export { parallelVariableReader } from "./input/variable/parallel-reader.ts";
export { variableReader } from "./input/variable/reader.ts";
export { streamReader } from "./input/variable/stream-reader.ts";

export { viewFrom } from "./memory/entry.ts";
export { SerialExecutor } from "./scheduler/executor.ts";
export { tryTest } from "./scheduler/invalid-values.ts";
export { outputPipeline } from "./scheduler/output-sink.ts";
export { ParallelExecutor } from "./scheduler/parallel-executor.ts";
export { serveAsWorker } from "./scheduler/worker.ts";

export { GroupEntries } from "./operators/aggregate/group-entries.ts";
export { HashAggregate } from "./operators/aggregate/hash-aggregate.ts";
export type { PreAggregation } from "./operators/aggregate/pre-aggregation.ts";
export { HashJoin } from "./operators/join/hash-join.ts";
export { MergeJoin } from "./operators/join/merge-join.ts";
export { MISSING, writeOrigin, type Pairs } from "./operators/join/pairs.ts";
export { SkipPass } from "./operators/join/skip-pass.ts";
export { keyOrder } from "./operators/key-order.ts";
export { Limit } from "./operators/limit.ts";
export { isEarlier } from "./operators/sequence.ts";
export { Sort } from "./operators/sort/sort.ts";
export type { Sorter } from "./operators/sort/sorter.ts";
export { TableScan } from "./operators/table-scan.ts";
export { elementsOf, makeRoom } from "./operators/unnest.ts";
export { FOUND, HASHES } from "./operators/vectors.ts";

export { Alphabet, exactSpelling, PairAlphabet, quotedSpelling } from "./format/alphabet.ts";
export { shown, templateSpelling } from "./format/alphabet.ts";
export { CSV_SPECIALS, csvField, csvHeader, csvSpelling, csvText } from "./format/csv.ts";
export { DateTable, putDate } from "./format/dates.ts";
export { dumpRecord } from "./format/dump.ts";
export { framedFormat } from "./format/framed.ts";
export { jsonKey, jsonKeys, jsonNull, jsonSpelling, jsonString } from "./format/json.ts";
export { alignLeft, alignRight, endLine, FixedLines } from "./format/lines.ts";
export { NameRule } from "./format/names.ts";
export { CellRow } from "./format/nested/cell-row.ts";
export { JsonRow } from "./format/nested/json-row.ts";
export type { NestedRow } from "./format/nested/row.ts";
export { decimalText, putDecimal, putExact, putFloat, putInteger } from "./format/numbers.ts";
export { dateValue, hexValue, textValue, timestampValue, timeValue } from "./format/objects.ts";
export { trimmedSize } from "./format/padding.ts";
export { microsecondCell } from "./format/parquet/cells.ts";
export { dateCell, doubleCell, endCells, fitPrecision } from "./format/parquet/cells.ts";
export { int32Cell, int64Cell, int128Cell, nullCell, textCell } from "./format/parquet/cells.ts";
export { parquetFormat } from "./format/parquet/file.ts";
export { PreviousText } from "./format/previous-text.ts";
export { copyRecord, fitsOutput, storeIbmFloat, storePacked } from "./format/records.ts";
export { binaryOnTerminal, csvOnTerminal } from "./format/terminal.ts";
export { putHex, putString, putText, putTrimmed } from "./format/text.ts";
export { putBoolean, putTime, putTimestamp } from "./format/times.ts";
export { UnicodeAlphabet, unicodeValue } from "./format/unicode.ts";

export type { Dictionary } from "./stored/dictionary.ts";
export { storedReader } from "./stored/reader.ts";
export { storedFormat } from "./stored/writer.ts";

export { runCommand } from "./job/command/main.ts";
export { Progress } from "./job/command/progress.ts";
export { limitV8 } from "./job/command/v8-limits.ts";
export { isEntryPoint, libraryRows, runLibrary } from "./job/library.ts";
export type { RowStream, RunOptions, RunResult } from "./job/options.ts";
export { eachBatch } from "./job/statement.ts";
export { FileTarget } from "./job/target/file-target.ts";
export { gzipped } from "./job/target/gzip.ts";
export { onTerminal } from "./job/terminal.ts";

export { runSparkStep } from "./spark/main.ts";
export type { SparkJob } from "./spark/plan.ts";
export { ExpressionSite, recordOrigin, trialSite } from "./scheduler/expression-site.ts";
export { characterCount, position } from "./values/computed/characters.ts";
export {
  decimalOfText,
  hasOnlyDigits,
  textOfDecimal,
  textOfValue,
  valueOfText,
} from "./values/computed/conversions.ts";
export { DatePattern } from "./values/computed/date-pattern.ts";
export { compareTexts, ComputedMask, extremeText, isLike } from "./values/computed/matching.ts";
export {
  fitText,
  leftPart,
  qualifier,
  rightPart,
  substring,
  trim,
  trimEnd,
  trimStart,
} from "./values/computed/ranges.ts";
export { caseTable, changeCase, hexDigits, pad, replace } from "./values/computed/rewriting.ts";
export {
  append,
  Charset,
  fieldText,
  retyped,
  Text,
  TextSlot,
  toUtf8,
} from "./values/computed/text.ts";
export {
  addDays,
  addMonths,
  clockTimestamp,
  dateOfNumber,
  dateOfTimestamp,
  dayNumber,
  dayOfMonth,
  dayOfWeek,
  dayOfYear,
  dscbDateOf,
  inCalendar,
  monthOf,
  quarterOf,
  startOfPeriod,
  startOfWeek,
  timeOfDigits,
  timeOfUnits,
  timestampOf,
  yearOf,
} from "./values/date-arithmetic.ts";
export {
  absolute,
  add,
  asDouble,
  decimalOfDouble,
  divide,
  divideDoubles,
  finite,
  greater,
  lesser,
  multiply,
  negate,
  remainder,
  roundDouble,
  scaleDown,
  withinDigits,
  withinRange,
} from "./values/numbers/arithmetic.ts";
export { LENIENT } from "./values/site.ts";
export { dateFromText, doubleFromText, timeFromText, timestampFromText } from "./values/parse.ts";
export { timeOfTimestamp, timestampText, timeText } from "./values/times.ts";

export { readOrigin, tryPairTest } from "./operators/join/pairs.ts";
export { PickingJoin } from "./operators/join/picking-join.ts";
export { Reread, SharedTable } from "./operators/shared-table.ts";
export { Union } from "./operators/union.ts";
