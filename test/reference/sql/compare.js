// One seed's statements, by the interpreter, by DuckDB and as a job.
import { Workspace } from "../../support/index.js";
import { askDuckDb } from "./duckdb.js";
import { makeScenario } from "./generate/index.js";
import { cellOf } from "./interpreter/values.js";
import { linesOf, runJob } from "./job.js";

/** The interpreter's lines, as runs within which any order will do. */
export function expectedOf({ query, runs }, hasFixedOrder) {
  const lineOf = (row) => row.map((value, at) => cellOf(value, query.columns[at].type)).join();
  const lines = runs.map((run) => run.map(lineOf));
  return hasFixedOrder ? lines.flat().map((line) => [line]) : lines;
}

/** The first line that is in one list more often than in the other. */
function surplusOf(lines, others) {
  const counts = new Map();
  for (const line of others) counts.set(line, (counts.get(line) ?? 0) + 1);
  return lines.find((line) => counts.set(line, (counts.get(line) ?? 0) - 1).get(line) < 0);
}

function differenceOf(runs, lines) {
  const all = runs.flat();
  const [missing, extra] = [surplusOf(all, lines), surplusOf(lines, all)];
  if (missing !== undefined || extra !== undefined) {
    const counts = `expected ${all.length} rows and got ${lines.length}`;
    return `${counts}\n  missing: ${missing ?? "none"}\n  extra:   ${extra ?? "none"}`;
  }
  let start = 0;
  for (const run of runs) {
    const found = lines.slice(start, start + run.length);
    const stray = surplusOf(found, run);
    if (stray !== undefined) {
      const place = `row ${start + found.indexOf(stray) + 1} is out of order`;
      return `${place}\n  expected: ${surplusOf(run, found)}\n  got:      ${stray}`;
    }
    start += run.length;
  }
  return undefined;
}

function waysFor(seed) {
  return [
    { threads: 1 },
    { threads: 1, memory: "2K" },
    seed % 3 === 1 && { threads: 3, memory: seed % 2 ? "2K" : "64M" },
    seed % 4 === 0 && { runtime: "tiny" },
  ].filter(Boolean);
}

/** The first output must be right, and the others must have its bytes. */
function faultIn(statement, outputs, ways) {
  const { query } = statement;
  const lines = outputs.map((output) => linesOf(output, query));
  const wrong = differenceOf(expectedOf(statement, query.hasFixedOrder), lines[0]);
  if (wrong) return { way: ways[0], problem: `the job differs from the interpreter: ${wrong}` };
  const at = outputs.findIndex((output) => output !== outputs[0]);
  if (at < 0) return undefined;
  const difference =
    differenceOf(
      lines[0].map((line) => [line]),
      lines[at],
    ) ?? "in spelling";
  return { way: ways[at], problem: `the job differs from its first run: ${difference}` };
}

/** A job that fails is halved until its statements are found. */
async function jobFaults(workspace, statements, context) {
  const { parameters, ways, seen, findsAll } = context;
  const { outputs, spills, failure, way } = await runJob(workspace, statements, parameters, ways);
  if (outputs) {
    seen.spills += spills;
    return statements.flatMap((statement, at) => {
      const fault = faultIn(statement, outputs[at], ways);
      return fault ? [{ statements: [statement], ...fault }] : [];
    });
  }
  const faults = [];
  const half = statements.length >> 1;
  for (const part of half > 0 ? [statements.slice(0, half), statements.slice(half)] : [])
    if (findsAll || faults.length === 0)
      faults.push(...(await jobFaults(workspace, part, context)));
  const isFound = faults.some(({ isFailure }) => isFailure) || (!findsAll && faults.length > 0);
  return isFound ? faults : [...faults, { statements, way, problem: failure, isFailure: true }];
}

/**
 * Gives the `scenario`, counts of what was `seen`, and `faults`. Each has its `statements`, its
 * `problem`, and the `way` in which the job ran.
 */
export async function compareSeed(seed, { hasJob = true, findsAll = false } = {}) {
  const scenario = makeScenario(seed);
  const { statements, parameters, files } = scenario;
  const seen = { rows: statements.flatMap(({ runs }) => runs.flat()).length, spills: 0 };
  const context = { parameters, ways: waysFor(seed), seen, findsAll };
  const [answers, faults] = await Promise.all([
    askDuckDb(scenario),
    hasJob ? jobFaults(new Workspace(files), statements, context) : [],
  ]);
  for (const [at, { lines, failure, isUnable }] of answers.entries()) {
    if (isUnable) continue;
    const difference = failure ?? differenceOf(expectedOf(statements[at], false), lines);
    const problem = `DuckDB differs from the interpreter: ${difference}`;
    if (difference) faults.push({ statements: [statements[at]], problem });
  }
  seen.unanswered = answers.filter(({ isUnable }) => isUnable).length;
  return { scenario, seen, faults };
}
