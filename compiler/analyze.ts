import { checkQuery } from "./check/check.ts";
import type { Diagnostics, SourceFile } from "./diagnostics/diagnostic.ts";
import { makeWarningsErrors } from "./diagnostics/strict.ts";
import type { Program } from "./ir/program.ts";
import { scansIn } from "./ir/walk.ts";
import type { CheckOptions } from "./options.ts";
import { mayNeedAdvice } from "./sources/misreading.ts";
import { parseQuery } from "./syntax/parse.ts";

/** The compiler's front end, which finds all that can be wrong with a query. It loads quickly. */
export function analyze(
  query: SourceFile,
  options: CheckOptions,
  diagnostics: Diagnostics,
): Program | undefined {
  const syntax = parseQuery(query, diagnostics);
  const program = syntax && checkQuery(syntax, options, diagnostics);
  if (options.strict) makeWarningsErrors(diagnostics);
  return diagnostics.errorCount === 0 ? program : undefined;
}

/** Also warns of what the samples show. That runs generated code, so it is loaded only if needed. */
export async function analyzeWithAdvice(
  query: SourceFile,
  options: CheckOptions,
  diagnostics: Diagnostics,
): Promise<Program | undefined> {
  const program = analyze(query, options, diagnostics);
  const scans = program?.statements.flatMap(({ relation }) => scansIn(relation)) ?? [];
  if (!program || !scans.some(({ source }) => source.diagnoses?.some(mayNeedAdvice)))
    return program;
  const { warnOfMisreadings } = await import("./advice/warnings.ts");
  warnOfMisreadings(program, diagnostics);
  if (options.strict) makeWarningsErrors(diagnostics);
  return diagnostics.errorCount === 0 ? program : undefined;
}
