import { analyzeWithAdvice } from "../../compiler/analyze.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { explain } from "../../compiler/plan/explain.ts";
import { printable } from "../../runtime/job/terminal.ts";
import { print, report } from "../print.ts";
import { readQuery, type QueryOptions } from "../query.ts";

export default async function showPlan(
  file: string | undefined,
  options: QueryOptions & { readonly verbose?: boolean },
): Promise<number> {
  const diagnostics = new Diagnostics();
  const query = await readQuery(file, options, diagnostics);
  const program = query && (await analyzeWithAdvice(query, options, diagnostics));
  const status = report(diagnostics);
  if (program) {
    const lines = explain(program, options).trimEnd().split("\n");
    await print(`${lines.map(printable).join("\n")}\n`);
  }
  return status;
}
