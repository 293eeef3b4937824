import { warnOfMisreadings } from "./advice/warnings.ts";
import { checkQuery } from "./check/check.ts";
import type { Diagnostics, SourceFile } from "./diagnostics/diagnostic.ts";
import { makeWarningsErrors } from "./diagnostics/strict.ts";
import type { Program } from "./ir/program.ts";
import type { CheckOptions } from "./options.ts";
import { parseQuery } from "./syntax/parse.ts";

/** The compiler's front end, which finds all that can be wrong with a query. It loads quickly. */
export function analyze(
  query: SourceFile,
  options: CheckOptions,
  diagnostics: Diagnostics,
): Program | undefined {
  const syntax = parseQuery(query, diagnostics);
  const program = syntax && checkQuery(syntax, options, diagnostics);
  if (program) warnOfMisreadings(program, diagnostics);
  if (options.strict) makeWarningsErrors(diagnostics);
  return diagnostics.errorCount === 0 ? program : undefined;
}
