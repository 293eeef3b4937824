import type { Output, ReportOutput, TemplateOutput, TextStyle } from "../ir/output.ts";
import type { Column } from "../ir/program.ts";
import type { Created } from "../sources/resolve.ts";
import type { StatementSyntax } from "../syntax/tree.ts";
import type { Sections } from "./check-template.ts";
import type { FormName } from "./choose-form.ts";
import type { ColumnFinder } from "./find-column.ts";
import { fitLinesToBlocks } from "./fit-blocks.ts";
import { buildRecords, wholeRecord } from "./place-columns.ts";
import type { FormatOptions } from "./read-options.ts";
import type { Scope } from "./scope.ts";
import type { SelectedColumn } from "./select-columns.ts";

export interface OutputRequest {
  readonly syntax: StatementSyntax;
  readonly form: FormName;
  readonly options: FormatOptions;
  readonly style: TextStyle;
  readonly template?: Sections;
  readonly scope: Scope;
}

export interface BuiltOutput {
  readonly output: Output;
  readonly columns: readonly Column[];
  /** What a later statement would find in the target. */
  readonly created: Created;
}

const TOTALS = new Map<string | undefined, ReportOutput["totals"]>([
  ["TOTALS", "last"],
  ["TOTALSONLY", "only"],
]);

export function buildOutput(
  request: OutputRequest,
  selected: readonly SelectedColumn[],
): BuiltOutput {
  const { form, options, style, template, scope } = request;
  const columns = selected.map(({ name, operand }) => ({ name, operand }));
  const text = (output: Output): BuiltOutput => ({ output, columns, created: { kind: "text" } });
  const lines = (output: ReportOutput | TemplateOutput) =>
    text({ ...output, fixed: fitLinesToBlocks(output, selected, request) });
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
      return lines({ kind: "report", ...style, headings, totals });
    }
    case "records":
    case "dictionary":
      return buildRecords(columns, request);
    case "copy": {
      if (options.blockSize) return buildRecords([wholeRecord(request)], request);
      const created = { kind: form, source: scope.sides[0].resolved };
      return { output: { kind: form }, columns, created };
    }
  }
}

export function styleOf(options: FormatOptions, finder: ColumnFinder): TextStyle {
  const { compress, datePattern, placeholder, duplicates } = options;
  return {
    compress: compress?.value === "COMPRESS",
    dates: { pattern: datePattern?.value ?? "YYYY-MM-DD", placeholder: placeholder?.value },
    duplicates: [...new Set(duplicates.flatMap((item) => finder.resolve(item) ?? []))],
  };
}
