import { pathToFileURL } from "node:url";
import { Workspace } from "../support/index.js";
import { makeScenario, storedFiles } from "./generate/index.js";
import { queryText } from "./generate/print.js";
import { TODAY } from "./interpreter/conditions.js";
import { isoText } from "./interpreter/dates.js";
import { interpret, jsonText } from "./interpreter/index.js";

const MODES = ["fail", "null", "skip"];
const CELL = /"[^"]*":("(?:[^"\\]|\\.)*"|[^,}]*)/g;

/** The `lines` that a chain of statements gives if it can end well, and the `places` where it may fail. */
function expectedOf(chain, onInvalid) {
  const made = new Map();
  const places = [];
  let allSkipped = 0;
  for (const query of chain) {
    const { rows, culprits, skipped } = interpret(
      query,
      (source) => made.get(source) ?? source.files,
      onInvalid,
    );
    places.push(...culprits.map(({ dataset, number }) => `${dataset}, record ${number}`));
    if (!rows) return { places };
    // How far a job reads past its LIMIT is its own affair, and then the count is NaN.
    allSkipped += query.limit === undefined ? skipped : NaN;
    const lineOf = (row) => row.map((value, at) => jsonText(value, query.columns[at].field)).join();
    if (!query.stored) return { places, lines: rows.map(lineOf), skipped: allSkipped };
    made.set(query.stored, storedFiles(query.stored, rows));
  }
}

/** JSON.parse would round the numbers. */
function cellsOf(line, columns) {
  return Array.from(line.matchAll(CELL), ([, cell], at) => {
    if (cell.startsWith('"')) return JSON.stringify(JSON.parse(cell));
    return columns[at]?.field.precision ? String(JSON.parse(cell)) : cell;
  });
}

/** Compiles all the chains as one job, and gives a function that runs any one of them. */
async function compileChains(workspace, chains, options) {
  const queries = chains.flat();
  const text = queries.map(queryText).join("\n");
  workspace.write("query.sql", text);
  const { code } = await workspace.compile(text, { library: true, ...options });
  workspace.write("job.mjs", `${code}\nexport { job };\n`);
  const { job, run } = await import(pathToFileURL(workspace.path("job.mjs")));
  const { statements } = job;
  return async (chain, settings) => {
    job.statements = chain.map((query) => statements[queries.indexOf(query)]);
    const { folder } = workspace;
    try {
      const { stats } = await run({
        root: folder,
        tmp: folder,
        today: isoText(TODAY),
        ...settings,
      });
      const lines = workspace.read("rows.jsonl").split("\n").slice(0, -1);
      return { stats, lines: lines.map((line) => cellsOf(line, chain.at(-1).columns).join()) };
    } catch (error) {
      return { failure: error.name === "JobError" ? error.message : error.stack };
    }
  };
}

function differenceOf(expected, { lines, failure, stats }) {
  const [, dataset, record] = /(\w+\.\w+).*?(record \d+)/.exec(failure) ?? [];
  if (expected.places.includes(`${dataset}, ${record}`)) return undefined;
  if (!expected.lines)
    return `expected a failure at ${expected.places.at(-1)}, and got ${failure ?? "none"}`;
  if (failure) return `expected ${expected.lines.length} rows, and got ${failure}`;
  const at = [...expected.lines, undefined].findIndex((line, index) => line !== lines[index]);
  if (at < 0) {
    const isCounted = Number.isNaN(expected.skipped) || expected.skipped === stats.invalidValues;
    return isCounted ? undefined : `skipped ${stats.invalidValues}, not ${expected.skipped}`;
  }
  const counts = `expected ${expected.lines.length} rows and got ${lines.length}`;
  return `${counts}; row ${at + 1} should be\n  ${expected.lines[at]}\nand is\n  ${lines[at]}`;
}

/** Starting threads takes the time, so the modes take turns at it. Without faults they are alike. */
function settingsFor(onInvalid, turn, hasFaults) {
  const all = [
    { threads: 1 },
    { threads: 1, memory: "2K" },
    { threads: 3, memory: turn % 4 ? "2K" : "64M" },
  ];
  const own = (turn + MODES.indexOf(onInvalid)) % all.length;
  return all
    .filter(({ threads }, at) => at === own || (hasFaults && threads === 1))
    .map((settings) => ({ onInvalid, ...settings }));
}

/** Runs one seed's statements both ways. It gives the `differences`, and counts what was `seen`. */
export async function compareSeed(seed, { hasDirtyJoins, ...options }) {
  const { files, chains } = makeScenario(seed, { hasDirtyJoins });
  const workspace = new Workspace(files);
  const runChain = await compileChains(workspace, chains, options);
  const differences = [];
  const seen = { rows: 0, failures: 0, spills: 0, skippedInJoins: 0 };
  for (const [index, chain] of chains.entries()) {
    const hasFaults = expectedOf(chain, "fail").places.length > 0;
    for (const onInvalid of MODES) {
      const expected = expectedOf(chain, onInvalid);
      seen.rows += expected.lines?.length ?? 0;
      seen.skippedInJoins += (chain[0].join && expected.skipped) || 0;
      seen.failures += expected.lines ? 0 : 1;
      for (const settings of settingsFor(onInvalid, seed + index, hasFaults)) {
        const actual = await runChain(chain, settings);
        seen.spills += actual.stats?.bytesSpilled > 0 ? 1 : 0;
        const difference = differenceOf(expected, actual);
        if (!difference) continue;
        differences.push(
          [`seed ${seed}, ${JSON.stringify(settings)}`, ...chain.map(queryText), difference].join(
            "\n",
          ),
        );
        break;
      }
    }
  }
  return { differences, seen, folder: workspace.folder };
}
