import { validateOptions, type CompileOptions } from "./compile-options.ts";
import { compileQuery, type Compiled } from "./compile.ts";
import { Diagnostics } from "./diagnostics/diagnostic.ts";
import { located, type LocatedDiagnostic } from "./diagnostics/locate.ts";
import { render } from "./diagnostics/render.ts";
import { decodeText, normalizeText } from "./text/read-text.ts";

export { version } from "./package-files.ts";
export type { CompileOptions, LocatedDiagnostic as Diagnostic };

export type CompileResult = (({ readonly ok: true } & Compiled) | Failed) & {
  /** The errors, warnings and notes. */
  readonly diagnostics: readonly LocatedDiagnostic[];
  /** The diagnostics as the command prints them. */
  readonly report: string;
};

interface Failed {
  readonly ok: false;
  readonly code?: undefined;
  readonly types?: undefined;
}

/**
 * Compiles a query, given as text or as the bytes of its file. It reads layouts and samples data
 * sets, but writes and prints nothing. What is wrong with the query is in the result.
 */
export async function compile(
  query: string | Uint8Array,
  options: CompileOptions = {},
): Promise<CompileResult> {
  const diagnostics = new Diagnostics();
  const file = validateOptions(options, diagnostics) && toFile(query, options, diagnostics);
  const compiled = file && (await compileQuery(file, options, diagnostics));
  const found = { diagnostics: diagnostics.all.map(located), report: render(diagnostics.all) };
  return compiled ? { ok: true, ...compiled.job, ...found } : { ok: false, ...found };
}

function toFile(query: string | Uint8Array, options: CompileOptions, diagnostics: Diagnostics) {
  const { fileName: name = "<query>", codepage } = options;
  if (typeof query === "string") return normalizeText(name, query, diagnostics);
  if (query instanceof Uint8Array) return decodeText(name, query, diagnostics, { codepage });
  throw new TypeError("the query must be a string or a Uint8Array");
}
