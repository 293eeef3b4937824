import type { Output, ReportOutput, TemplateOutput, TextStyle } from "../../ir/output.ts";
import type { AggregateCall } from "../../ir/relation.ts";
import { isNumber } from "../../ir/types.ts";
import { columnOf, type Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import type { ColumnFinder } from "../relations/find-column.ts";
import type { SelectedColumn } from "../relations/selection.ts";
import { fitLinesToBlocks } from "./fit-blocks.ts";
import { buildRecords, wholeRecord } from "./place-columns.ts";
import type { FormatOptions } from "./read-options.ts";
import { type BuiltOutput, outputColumns, type OutputRequest } from "./request.ts";

const TOTALS = new Map<string | undefined, ReportOutput["totals"]>([
  ["TOTALS", "last"],
  ["TOTALSONLY", "only"],
]);

export function buildOutput(
  request: OutputRequest,
  selected: readonly SelectedColumn[],
): BuiltOutput {
  const { form, options, style, template, shape, scope } = request;
  const columns = outputColumns(selected);
  const text = (output: Output): BuiltOutput => ({ output, columns, created: { kind: "text" } });
  const lines = (output: ReportOutput | TemplateOutput) =>
    text({ ...output, fixed: fitLinesToBlocks(output, selected, request) });
  if (shape && (form === "jsonl" || form === "parquet"))
    return text({ kind: "nested", format: form, dates: style.dates, shape });
  switch (form) {
    case "csv":
    case "jsonl":
      return text({ kind: form, dates: style.dates });
    case "parquet":
    case "dump":
      return text({ kind: form });
    case "template":
    case "report": {
      if (form === "template" && template) return lines({ kind: form, ...style, ...template });
      const headings = options.dictionary?.value !== "NODICTIONARY";
      const totals = TOTALS.get(options.totals?.value) ?? "none";
      const sums = totals === "none" ? [] : selected.map(({ operand }) => totalOf(operand, scope));
      return lines({ kind: "report", ...style, headings, totals, sums });
    }
    case "records":
    case "dictionary":
      return buildRecords(selected, request);
    case "copy": {
      if (options.blockSize) return buildRecords([wholeRecord(request)], request);
      const created = { kind: form, source: scope.state.sources[0].resolved };
      return { output: { kind: form }, columns, created };
    }
  }
}

/** The total that TOTALS gives a column, if any. */
function totalOf(operand: Operand, scope: Scope): AggregateCall | undefined {
  if (!isNumber(operand.type)) return undefined;
  const call = scope.aggregateCall("SUM", columnOf(operand));
  if (operand.kind !== "aggregate") return call;
  if (operand.distinct || (operand.function !== "SUM" && operand.function !== "COUNT"))
    return undefined;
  // A total of the groups' sums is a sum over all the records, which the sums' type can hold.
  return { ...call, result: { ...call.result, type: operand.type } };
}

export function styleOf(options: FormatOptions, finder: ColumnFinder): TextStyle {
  const { compress, datePattern, placeholder, duplicates } = options;
  return {
    compress: compress?.value === "COMPRESS",
    dates: { pattern: datePattern?.value ?? "YYYY-MM-DD", placeholder: placeholder?.value },
    duplicates: [...new Set(duplicates.flatMap((item) => finder.resolve(item) ?? []))],
  };
}
