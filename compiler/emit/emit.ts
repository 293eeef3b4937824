import type { GeneratedJob } from "../generate/generate.ts";
import { commentText } from "../js/code.ts";
import type { Declaration } from "../js/module.ts";
import { version } from "../package-files.ts";
import { buildModule, runtimeNames } from "./build-module.ts";
import { formatStatements } from "./format.ts";
import { bundleRuntime } from "./link.ts";
import { printRuntime } from "./print-runtime.ts";
import { fillTemplate } from "./template.ts";

const HEADER_LINES = 100;
const HEADER_WIDTH = 200;

export type RuntimeChoice = "inline" | "tiny" | "import";

export interface EmittedJob {
  readonly code: string;
  /** The same job as a module that imports the runtime, which is the form to type-check. */
  readonly importing: string;
}

/** Makes a job's file from its generated code and the text of its query. */
export async function emitJob(
  job: GeneratedJob,
  query: string,
  runtime: RuntimeChoice,
): Promise<EmittedJob> {
  // esbuild works in a process of its own while ts-morph loads in this one.
  const bundling = runtime === "import" ? undefined : bundleRuntime(runtimeNames(job), job.omitted);
  const { importing, linking, statements } = buildModule(job);
  const [imports, links, ...texts] = await formatStatements([importing, linking, ...statements]);
  const shared = { version, query: quoted(query), code: spaced(texts, job.declarations) };
  const imported = fillTemplate("job/import.js", { ...shared, imports });
  if (!bundling) return { code: imported, importing: imported };
  const linked = printRuntime(await bundling, { isTiny: runtime === "tiny" });
  return {
    code: fillTemplate("job/inline.js", { ...shared, links, runtime: linked }),
    importing: imported,
  };
}

/** The start of the query, as comment lines. All of it is in `job.query`. */
function quoted(query: string): string {
  const lines = query.trimEnd().split("\n");
  const shown = lines.length > HEADER_LINES ? [...lines.slice(0, HEADER_LINES), "..."] : lines;
  return shown
    .map((line) => (line.length > HEADER_WIDTH ? `${line.slice(0, HEADER_WIDTH)} ...` : line))
    .map((line) => `//   ${commentText(line.replaceAll("\t", "    "))}`.trimEnd())
    .join("\n");
}

/** A blank line comes between statements, but not between two constants of one line each. */
function spaced(texts: readonly string[], declarations: readonly Declaration[]): string {
  const isShort = (index: number) =>
    declarations[index]?.kind === "constant" && !texts[index].includes("\n");
  return texts
    .map((text, index) => text + (isShort(index) && isShort(index + 1) ? "" : "\n"))
    .join("\n")
    .trimEnd();
}
