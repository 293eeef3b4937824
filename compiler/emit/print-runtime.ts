import fs from "node:fs";
import { packageFile } from "../package-files.ts";
import { compacted } from "./compact.ts";
import { licenceNotice } from "./licences.ts";
import type { Bundle } from "./link.ts";

const LONGEST_LINE = 200;

/** Turns a bundle into the body of a function that returns its exports. */
export function printRuntime({ text, files }: Bundle, { isTiny }: { isTiny: boolean }): string {
  const lines = text.trimEnd().split("\n");
  // esbuild puts a comment with its path before each file's code, and the exports last.
  const exportsAt = lines.lastIndexOf("export {");
  const starts = [...lines.keys()].filter(
    (at) => lines[at].startsWith("// ") && files.includes(lines[at].slice("// ".length)),
  );
  const sections = starts.map((start, index) => {
    const code = lines
      .slice(start + 1, starts[index + 1] ?? exportsAt)
      .join("\n")
      .trimEnd();
    const path = lines[start].slice("// ".length);
    // Another package's code is left as it is, since our tests see only one version of it.
    if (!path.startsWith("runtime/")) return `// ${nameInPackage(path)}\n${code}`;
    return [...headingOf(path, isTiny), ...compacted(code.split("\n"))].join("\n");
  });
  const returned = returnOf(lines.slice(exportsAt + 1, -1));
  return [licenceNotice(files), ...sections, returned].join("\n\n").trim();
}

/** A tiny job has the comment that starts each source file. Other jobs have the file's name. */
function headingOf(path: string, isTiny: boolean): string[] {
  if (!isTiny) return [`// ${path.split("/").at(-1)}`];
  const [line] = fs.readFileSync(packageFile(path), "utf8").split("\n", 1);
  return line.startsWith("// ") ? [line.trimEnd()] : [];
}

/** Leaves out where the package is installed, which varies. */
function nameInPackage(path: string): string {
  const parts = path.split("/");
  return parts.slice(parts.lastIndexOf("src") - 1).join("/");
}

/** Each line of the exports is `name,` or `local as name,`. */
function returnOf(exports: readonly string[]): string {
  const properties = exports.map((line) =>
    line.replace(",", "").trim().split(" as ").reverse().join(": "),
  );
  const line = `return { ${properties.join(", ")} }`;
  return line.length <= LONGEST_LINE ? line : `return {\n\t${properties.join(",\n\t")}\n}`;
}
