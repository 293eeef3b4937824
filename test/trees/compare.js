// Runs one seed's queries as a job and on the model.
import { pathToFileURL } from "node:url";
import { Dice } from "../reference/generate/dice.js";
import { Workspace } from "../support/index.js";
import { copybookText, makeLayout, mapText, STYLES } from "./model/layouts.js";
import { makeQueries } from "./model/queries.js";
import { fileOf, lreclOf, makeRecords } from "./model/records.js";
import { Run } from "./model/rows.js";

/** The chance of each fault in the two files of each set. */
const DAMAGE = { sound: 0, damaged: 0.06 };

/** The `layout`, the `sets` of records and the `queries` of a seed, and the `files` that they need. */
export function makeScenario(seed) {
  const dice = new Dice(seed);
  const layout = makeLayout(dice, STYLES[seed % STYLES.length], seed % 2 ? "VB" : "FB");
  const sets = Object.entries(DAMAGE).map(([name, damage]) => ({
    name,
    paths: [`${name}1.dat`, `${name}2.dat`],
    files: [40, 12].map((count) => makeRecords(dice, layout, count, damage)),
  }));
  const lrecl = lreclOf(layout, sets.flatMap((set) => set.files).flat());
  const files = {
    "tree.map": mapText(layout, lrecl),
    ...(layout.isCopybook && { "tree.cpy": copybookText(layout) }),
  };
  for (const set of sets)
    set.paths.forEach((path, at) => (files[path] = fileOf(layout, set.files[at], lrecl)));
  return { layout, sets, queries: makeQueries(dice, layout), files };
}

/** Compiles the queries as one job, and gives a function that runs the one at an index. */
async function compileAll(workspace, queries, dd, runtime) {
  const text = queries.map((query) => `${query.text} CREATE 'rows.jsonl';`).join("\n");
  const options = { library: true, runtime, dd, layout: { TREE: workspace.path("tree.map") } };
  const { code, report } = await workspace.compile(text, options);
  if (report) throw new Error(`a file that is read rightly draws a message:\n${report}`);
  workspace.write("job.mjs", `${code}\nexport { job };\n`);
  const { job, run } = await import(pathToFileURL(workspace.path("job.mjs")));
  const { statements } = job;
  return async (index, settings) => {
    job.statements = [statements[index]];
    try {
      const { stats } = await run({ root: workspace.folder, tmp: workspace.folder, ...settings });
      const lines = workspace.read("rows.jsonl").split("\n").slice(0, -1);
      const { headings } = queries[index];
      const cellsOf = (row) =>
        (headings ?? Object.keys(row)).map((name) => (name in row ? row[name] : `no ${name}`));
      return { stats, rows: lines.map((line) => cellsOf(JSON.parse(line))) };
    } catch (error) {
      return { failure: error.name === "JobError" ? error.message : error.stack };
    }
  };
}

function differenceOf(query, run, expected, { rows, failure, stats }) {
  if (run.onInvalid === "fail" && run.culprits.length > 0) {
    const named = Number(/record (\d+)/.exec(failure)?.[1]);
    if (run.culprits.includes(named)) return undefined;
    return `expected a failure at record ${run.culprits[0]}, and got ${failure ?? "none"}`;
  }
  if (failure) return `expected ${expected.length} rows, and got ${failure}`;
  const [wanted, got] = [expected, rows].map((list) => list.map((row) => JSON.stringify(row)));
  if (query.isUnordered) for (const list of [wanted, got]) list.sort();
  const at = [...wanted, undefined].findIndex((line, index) => line !== got[index]);
  if (at >= 0)
    return `expected ${wanted.length} rows and got ${got.length}; row ${at + 1} should be ${wanted[at]}, and is ${got[at]}`;
  if (query.isLoose || run.invalidValues > 0 === stats.invalidValues > 0) return undefined;
  return `counted ${stats.invalidValues} invalid values, where the model met ${run.invalidValues}`;
}

/** A small budget makes small morsels. Starting threads is slow, so the cases take turns at it. */
function settingsFor(turn) {
  const small = { threads: 1, memory: "2K" };
  return [{ threads: 1 }, turn % 4 === 0 ? { ...small, threads: 3 } : small];
}

/** Gives the `differences` between the job and the model, and counts what was `seen`. */
export async function compareSeed(seed, { runtime = "inline" } = {}) {
  const { layout, sets, queries, files } = makeScenario(seed);
  const workspace = new Workspace(files);
  const ddOf = ({ paths }) => ({ TREE: paths.map((path) => workspace.path(path)) });
  const runQuery = await compileAll(workspace, queries, ddOf(sets[0]), runtime);
  const cases = [[sets[0], "fail"], ...["null", "fail", "skip"].map((mode) => [sets[1], mode])];
  const differences = [];
  const seen = { rows: 0, failures: 0, skips: 0 };
  for (const [index, query] of queries.entries()) {
    for (const [turn, [set, onInvalid]] of cases.slice(0, query.isLoose ? 2 : 4).entries()) {
      const run = new Run(layout, set.files, onInvalid);
      const expected = query.rows(run);
      seen.rows += expected.length;
      if (run.invalidValues > 0 && onInvalid !== "null")
        seen[onInvalid === "fail" ? "failures" : "skips"]++;
      for (const settings of settingsFor(seed + index + turn)) {
        const actual = await runQuery(index, { onInvalid, dd: ddOf(set), ...settings });
        const difference = differenceOf(query, run, expected, actual);
        if (!difference) continue;
        const way = `seed ${seed}, ${set.name}, ${onInvalid}, ${JSON.stringify(settings)}`;
        differences.push([way, query.text, difference].join("\n"));
        break;
      }
    }
  }
  return { differences, seen };
}
