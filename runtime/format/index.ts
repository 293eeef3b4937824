export { exactAlphabet, quotedAlphabet, shownAlphabet, templateAlphabet } from "./alphabet.ts";
export { csvAlphabet, csvField, csvHeader, csvText } from "./csv.ts";
export { DateTable, putDate } from "./dates.ts";
export { dumpRecord } from "./dump.ts";
export { jsonAlphabet, jsonKey, jsonKeys, jsonNull, jsonString } from "./json.ts";
export { KeptText } from "./kept-text.ts";
export { alignLeft, alignRight, endLine, FixedLines } from "./lines.ts";
export { NameRule } from "./names.ts";
export { decimalText, putDecimal, putFloat, putInteger } from "./numbers.ts";
export { dateValue, hexValue, textValue } from "./objects.ts";
export {
  dateCell,
  doubleCell,
  endCells,
  fitPrecision,
  int32Cell,
  int64Cell,
  int128Cell,
  nullCell,
  textCell,
} from "./parquet/cells.ts";
export { parquetFormat } from "./parquet/file.ts";
export { copyRecord, fitsOutput, storeIbmFloat, storePacked } from "./records.ts";
export { DecimalTotal, earliestOf, FloatTotal, greatestOf, leastOf } from "./running.ts";
export { binaryOnTerminal, csvOnTerminal } from "./terminal.ts";
export { putHex, putString, putText } from "./text.ts";
