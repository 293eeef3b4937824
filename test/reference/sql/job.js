// Compiles statements as one job, and runs it in several ways.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { TODAY } from "../interpreter/conditions.js";
import { isoText } from "../interpreter/dates.js";
import { declarationText } from "./print/mqfl.js";

const CELL = /"[^"]*":("(?:[^"\\]|\\.)*"|[^,}]*)/g;
const PATIENCE = 60_000;

let jobs = 0;

/** The `text` of a query file, and the `options` that its job needs. */
export function scriptOf(statements, parameters) {
  const used = parameters.filter(({ name }) =>
    statements.some(({ text }) => text.includes(`:${name}`)),
  );
  const lines = statements.map(({ name, text }) => `${text} CREATE '${name}.jsonl';`);
  const set = used.filter((one) => "setting" in one).map(({ name, setting }) => [name, setting]);
  return {
    text: [...used.map(declarationText), ...lines].join("\n"),
    options: { today: isoText(TODAY), ...(set.length > 0 && { set: Object.fromEntries(set) }) },
  };
}

/** JSON.parse would round the numbers. */
export function linesOf(output, { columns }) {
  const cellsOf = (line) =>
    Array.from(line.matchAll(CELL), ([, cell], at) =>
      cell.startsWith('"') || columns[at]?.type.kind === "double"
        ? JSON.stringify(JSON.parse(cell))
        : cell,
    );
  return output
    .split("\n")
    .slice(0, -1)
    .map((line) => cellsOf(line).join());
}

const briefly = (error) => (error.name === "JobError" ? error.message : error.stack);

async function load(workspace, text, runtime) {
  const { ok, code, report } = await workspace.tryCompile(text, { library: true, runtime });
  if (!ok) throw Object.assign(new Error(), { stack: `does not compile: ${report}` });
  // A module is loaded only once, so each needs a name of its own.
  const file = `job${++jobs}.mjs`;
  workspace.write(file, code);
  return (await import(pathToFileURL(workspace.path(file)))).run;
}

/**
 * Runs in each of the `ways`, which have a `runtime` and a job's options. It gives the `outputs` of
 * each way for each statement and counts the `spills`, or else gives a `failure` and its `way`.
 */
export async function runJob(workspace, statements, parameters, ways) {
  const { text, options } = scriptOf(statements, parameters);
  const { folder } = workspace;
  const files = statements.map(({ name }) => `${name}.jsonl`);
  const outputs = statements.map(() => []);
  const runners = {};
  let spills = 0;
  for (const way of ways) {
    const { runtime = "inline", ...settings } = way;
    try {
      runners[runtime] ??= await load(workspace, text, runtime);
      for (const file of files) fs.rmSync(workspace.path(file), { force: true });
      const signal = AbortSignal.timeout(PATIENCE);
      const all = { root: folder, tmp: folder, signal, ...options, ...settings };
      const { stats } = await runners[runtime](all);
      spills += stats.bytesSpilled > 0 ? 1 : 0;
      files.forEach((file, at) => outputs[at].push(workspace.read(file)));
    } catch (error) {
      return { failure: briefly(error), way };
    }
  }
  return { outputs, spills };
}
