import { analyzeWithAdvice } from "./analyze.ts";
import type { CompileOptions } from "./compile-options.ts";
import type { Diagnostics, SourceFile } from "./diagnostics/diagnostic.ts";
import { notOnSpark } from "./diagnostics/messages/driver.ts";
import { emitJob } from "./emit/emit.ts";
import { libraryTypes } from "./emit/library-types.ts";
import { sparkJob } from "./emit/spark.ts";
import { verify } from "./emit/verify.ts";
import { generate } from "./generate/generate.ts";

export interface Compiled {
  /** The job's file. */
  readonly code: string;
  /** For a library, its declaration file. */
  readonly types?: string;
}

export interface Compilation {
  readonly job: Compiled;
  /** The layouts, data and catalog that the query names. */
  readonly files: readonly string[];
  /** The names of its parameters. */
  readonly parameters: readonly string[];
}

/** Runs the whole compiler. It gives nothing once an error has been reported. */
export async function compileQuery(
  query: SourceFile,
  options: CompileOptions,
  diagnostics: Diagnostics,
): Promise<Compilation | undefined> {
  const { library = false, runtime = "inline" } = options;
  const isSpark = options.target === "spark";
  if (isSpark && library) diagnostics.report(notOnSpark("be a library"));
  if (isSpark && runtime === "import") diagnostics.report(notOnSpark("import the runtime"));
  if (isSpark && runtime === "tiny") diagnostics.report(notOnSpark("have the tiny runtime"));

  const program = await analyzeWithAdvice(query, options, diagnostics);
  if (!program) return undefined;
  const kind = isSpark ? "spark" : library ? "library" : "command";
  const generated = generate(program, { kind, isTiny: runtime === "tiny" });
  const emitted = await emitJob(generated, program.text, runtime);
  if (options.verify) verify(emitted.importing, diagnostics);
  if (diagnostics.errorCount > 0) return undefined;

  const code = isSpark ? sparkJob(emitted.code, program) : emitted.code;
  const types = library ? libraryTypes(program) : undefined;
  const parameters = program.parameters.map(({ name }) => name);
  return { job: { code, types }, files: program.files, parameters };
}
