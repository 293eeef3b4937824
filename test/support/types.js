import { createRequire } from "node:module";
import path from "node:path";

/** The errors that a strict TypeScript project finds in a file, each as `use.mts:4 TS2322`. */
export function typeErrors(file) {
  const ts = createRequire(import.meta.url)("typescript");
  const program = ts.createProgram([file], {
    strict: true,
    noEmit: true,
    skipDefaultLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  return ts.getPreEmitDiagnostics(program).map(({ file, start, code }) => {
    const line = file && file.getLineAndCharacterOfPosition(start).line + 1;
    return `${path.basename(file?.fileName ?? "")}:${line} TS${code}`;
  });
}
