import type { Program } from "../ir/program.ts";
import { version } from "../package-files.ts";
import { fillTemplate } from "./template.ts";

/** The driver's modules, each after those whose names it needs as it loads. */
const MODULES = [
  "node",
  "executor",
  "driver",
  "sources",
  "outcomes",
  "stages",
  "shuffles",
  "joins",
  "operators",
  "results",
  "main",
  "job",
];

const IMPORT = /^(?:from \S+ )?import .*\n/gm;
const DOCSTRING = /^"""(.*)"""\n/;

/** Makes one Python file: the modules of templates/spark/ joined, with the job as a string. */
export function sparkJob(javascript: string, { statements }: Program): string {
  const { output, target } = statements[statements.length - 1];
  const canBeParts = target && ["csv", "jsonl", "parquet"].includes(output.kind);
  const values = { version, partExtension: canBeParts ? output.kind : "" };
  const imports = new Set<string>();
  const sections = MODULES.map((name) =>
    fillTemplate(`spark/${name}.py`, { ...values, javascript: "{{javascript}}" })
      .replace(IMPORT, (line) => (line.startsWith("from .") || imports.add(line)) && "")
      .replace(DOCSTRING, "# ---- $1\n")
      .replace(/^(#.*\n)\n+/, "$1\n"),
  );
  const python = [
    fillTemplate("spark/__init__.py", values),
    [...imports].sort().join(""),
    ...sections.map((section) => `\n${section}`),
    '\nif __name__ == "__main__":\n    main()\n',
  ].join("\n");
  return python.replace("{{javascript}}", () => inTripleQuotes(javascript));
}

/**
 * Escapes text for Python's triple quotes, where only backslashes and closing quotes are special.
 */
function inTripleQuotes(text: string): string {
  return text.replace(/\\|"(?=""|$)/g, "\\$&");
}
