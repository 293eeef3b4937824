import { analyze } from "./analyze.ts";
import type { CompileOptions } from "./compile-options.ts";
import type { Diagnostics, SourceFile } from "./diagnostics/diagnostic.ts";
import { emitJob } from "./emit/emit.ts";
import { COMMAND_ENTRY, LIBRARY_ENTRY } from "./emit/entries.ts";
import { libraryTypes } from "./emit/library-types.ts";
import { verify } from "./emit/verify.ts";
import { generate } from "./generate/generate.ts";
import { planProgram } from "./plan/plan.ts";

export interface Compiled {
  /** The job's file. */
  readonly code: string;
  /** For a library, its declaration file. */
  readonly types?: string;
}

/** The whole pipeline. It gives nothing once an error has been reported. */
export async function compileQuery(
  query: SourceFile,
  options: CompileOptions,
  diagnostics: Diagnostics,
): Promise<Compiled | undefined> {
  const { library = false, runtime = "inline" } = options;

  const program = analyze(query, options, diagnostics);
  if (!program) return undefined;

  const plan = planProgram(program);
  const declarations = generate(plan, { library });
  const entry = library ? LIBRARY_ENTRY : COMMAND_ENTRY;
  const job = await emitJob({ query: program.text, declarations, entry }, runtime);

  if (options.verify) verify(job.importing, diagnostics);
  if (diagnostics.errorCount > 0) return undefined;

  return { code: job.code, types: library ? libraryTypes(program) : undefined };
}
