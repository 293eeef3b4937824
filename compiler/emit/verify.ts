import path from "node:path";
import type TypeScript from "typescript";
import type { Diagnostics } from "../diagnostics/diagnostic.ts";
import { illTyped } from "../diagnostics/messages/driver.ts";
import { packageFile } from "../package-files.ts";
import { packageFolder, typescript } from "./slow-modules.ts";

/** The runtime's files and the standard library's, parsed once however many jobs are checked. */
const parsed = new Map<string, TypeScript.SourceFile | undefined>();

/** TypeScript can see that `A = 1 AND A = 2` is never true, but a query may say so. */
const SETTLED_COMPARISON = /types '[-+\d.en |]+' and '[-+\d.en |]+' have no overlap/;

/** Type-checks a job that imports the runtime, strictly, against the runtime that ships. */
export function verify(code: string, diagnostics: Diagnostics): void {
  const ts = typescript();
  const options: TypeScript.CompilerOptions = {
    allowJs: true,
    checkJs: true,
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
    typeRoots: [path.dirname(packageFolder("@types/node"))],
    paths: { "mqflc/runtime": [packageFile("runtime", "index.ts")] },
  };
  // The file is never written. TypeScript spells paths with slashes everywhere.
  const jobPath = packageFile("job.mjs").replaceAll("\\", "/");
  const disk = ts.createCompilerHost(options);
  const getSourceFile: typeof disk.getSourceFile = (name, language) => {
    if (name === jobPath) return ts.createSourceFile(name, code, language);
    if (!parsed.has(name)) parsed.set(name, disk.getSourceFile(name, language));
    return parsed.get(name);
  };
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const host = { ...disk, getSourceFile, jsDocParsingMode };
  const program = ts.createProgram([jobPath], options, host);
  const job = program.getSourceFile(jobPath);

  const file = { name: "<generated>", text: code };
  for (const { messageText, start, length = 0 } of [
    ...program.getOptionsDiagnostics(),
    ...program.getSyntacticDiagnostics(job),
    ...program.getSemanticDiagnostics(job),
  ]) {
    const message = ts.flattenDiagnosticMessageText(messageText, "\n");
    if (SETTLED_COMPARISON.test(message)) continue;
    const span = start === undefined ? undefined : { file, start, end: start + length };
    diagnostics.report(illTyped(message), span);
  }
}
