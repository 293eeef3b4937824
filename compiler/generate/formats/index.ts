import type { Output } from "../../ir/output.ts";
import { imported, type Code } from "../code.ts";
import { csvForm } from "./csv.ts";
import type { Form, FormContext } from "./form.ts";
import { jsonLinesForm } from "./json-lines.ts";
import { parquetForm } from "./parquet.ts";
import { recordsForm } from "./records.ts";
import { reportForm } from "./report.ts";
import { templateForm } from "./template.ts";
import { copyForm, dumpForm } from "./whole-records.ts";

export function formOf(context: FormContext): Form {
  const { output } = context.statement;
  switch (output.kind) {
    case "csv":
      return csvForm(context, output.dates);
    case "jsonl":
      return jsonLinesForm(context, output.dates);
    case "parquet":
      return parquetForm(context);
    case "report":
      return reportForm(context, output);
    case "template":
      return templateForm(context, output);
    case "records":
      return recordsForm(context, output);
    case "dump":
      return dumpForm(context);
    case "copy":
      return copyForm();
  }
}

/** What makes the output safe for a terminal, unless it has no control characters anyway. */
export function onTerminal(output: Output): Code | undefined {
  if (output.kind === "csv") return imported("csvOnTerminal");
  const isLines = output.kind === "report" || output.kind === "template";
  const isSafe = isLines ? !output.fixed : output.kind === "jsonl" || output.kind === "dump";
  return isSafe ? undefined : imported("binaryOnTerminal");
}
