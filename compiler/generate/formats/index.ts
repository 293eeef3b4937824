import type { Output } from "../../ir/output.ts";
import type { Statement } from "../../ir/program.ts";
import { scansIn } from "../../ir/walk.ts";
import type { RuntimeName } from "../../js/code.ts";
import { csvForm } from "./csv.ts";
import type { Form, FormContext } from "./form.ts";
import { jsonLinesForm } from "./json-lines.ts";
import { nestedFormat } from "./nested/notation.ts";
import { parquetForm } from "./parquet.ts";
import { recordsForm } from "./records.ts";
import { reportForm } from "./report.ts";
import { templateForm } from "./template.ts";
import { copyForm, dumpForm } from "./whole-records.ts";

export function formOf(context: FormContext, { output, relation }: Statement): Form {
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
      return dumpForm(context, scansIn(relation)[0].source.attributes.page);
    case "copy":
      return copyForm("framed");
    case "nested":
      return { ...copyForm("nested"), format: nestedFormat(output, context.module) };
  }
}

/** The function that makes the output safe for a terminal, if it can have control characters. */
export function terminalFilter(output: Output): RuntimeName | undefined {
  if (output.kind === "csv") return "csvOnTerminal";
  if (output.kind === "nested") return output.format === "jsonl" ? undefined : "binaryOnTerminal";
  const isLines = output.kind === "report" || output.kind === "template";
  const isSafe = isLines ? !output.fixed : output.kind === "jsonl" || output.kind === "dump";
  return isSafe ? undefined : "binaryOnTerminal";
}
