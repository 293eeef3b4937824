import { commentText, type Code } from "../generate/code.ts";
import type { Declaration } from "../generate/module.ts";
import { version } from "../package-files.ts";
import { buildModule } from "./build-module.ts";
import { formatCode, formatStatements } from "./format.ts";
import { linkRuntime } from "./link.ts";
import { fillTemplate } from "./template.ts";

const HEADER_LINES = 100;
const HEADER_WIDTH = 200;
const LIST_WIDTH = 60;

/** The types that the declarations may name without importing them. */
const GLOBAL_TYPE = /^(?:[a-z]|DataView$|Record$|\w+Array$)/;

export interface JobParts {
  readonly query: string;
  readonly declarations: readonly Declaration[];
  /** What the file does with `job`: see entries.ts. */
  readonly entry: Code;
}

export interface EmittedJob {
  readonly code: string;
  /** The same job as a module that imports the runtime, which is the form to type-check. */
  readonly importing: string;
}

export async function emitJob(parts: JobParts, runtime: "inline" | "import"): Promise<EmittedJob> {
  const { query, declarations, entry } = parts;
  const names = runtimeNames(parts);
  // esbuild works in a process of its own while ts-morph loads in this one.
  const [linked, formatted] = await Promise.all([
    runtime === "inline" ? linkRuntime(names) : undefined,
    moduleText(declarations, entry),
  ]);
  const shared = { version, query: quoted(query), names: list(names), code: formatted };
  const importing = fillTemplate("job/import.js", { ...shared, types: typeNames(formatted) });
  const code = linked ? fillTemplate("job/inline.js", { ...shared, runtime: linked }) : importing;
  return { code, importing };
}

async function moduleText(declarations: readonly Declaration[], entry: Code): Promise<string> {
  const statements = await formatStatements(buildModule(declarations));
  return spaced([...statements, await formatCode(entry.text)]);
}

function runtimeNames({ declarations, entry }: JobParts): string[] {
  const codes = declarations.map((one) => (one.kind === "constant" ? one.value : one.body));
  return [...new Set([...codes, entry].flatMap((code) => [...code.imports]))].sort();
}

/** The runtime's types that the JSDoc comments use. */
function typeNames(code: string): string {
  const annotations = code.matchAll(/^ *(?:\/\*)?\* @(?:type|param|returns) \{(.*?)\}/gm);
  const words = Array.from(annotations, ([, type]) => type.match(/[A-Za-z]\w*/g) ?? []).flat();
  return [...new Set(words.filter((word) => !GLOBAL_TYPE.test(word)))].sort().join(", ");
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

function list(names: readonly string[]): string {
  const line = names.join(", ");
  if (line.length <= LIST_WIDTH) return `{ ${line} }`;
  return `{\n${names.map((name) => `  ${name},\n`).join("")}}`;
}

/** A blank line comes between statements, but not between two that are one line each. */
function spaced(statements: readonly string[]): string {
  const isShort = (text = "") => text.startsWith("const ") && !text.includes("\n");
  return statements
    .map((text, index) => text + (isShort(text) && isShort(statements[index + 1]) ? "" : "\n"))
    .join("\n")
    .trimEnd();
}
