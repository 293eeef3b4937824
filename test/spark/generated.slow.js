// job.py against job.js, on generated layouts, records and queries.
// For all the queries of some seeds: SPARK_SEEDS=100-110.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { makeScenario } from "../reference/generate/index.js";
import { queryText } from "../reference/generate/print.js";
import { TODAY } from "../reference/interpreter/conditions.js";
import { isoText } from "../reference/interpreter/dates.js";
import { makeScenario as makeSqlScenario } from "../reference/sql/generate/index.js";
import { scriptOf } from "../reference/sql/job.js";
import { Workspace } from "../support/index.js";
import { Cluster } from "./cluster.js";

const { SPARK_SEEDS } = process.env;
const [first, last = first] = (SPARK_SEEDS ?? "1").split("-").map(Number);
const QUERIES_OF_A_SEED = SPARK_SEEDS ? Infinity : 6;

let cluster;
let rows = 0;
test.before(() => void (cluster = new Cluster()));
test.after(() => cluster.stop());

/** The ways to run take turns. */
function settingsFor(turn) {
  const args = ["--today", isoText(TODAY), "--on-invalid", turn % 5 < 3 ? "null" : "skip"];
  return {
    args: turn % 2 ? [...args, "--memory", "2K"] : args,
    options: { shardBytes: 6000, broadcastBytes: [1 << 20, 0, 2000][turn % 3] },
  };
}

async function compare(query, files, target, { args, options }) {
  const workspace = new Workspace(files);
  workspace.write("job.py", (await workspace.compile(query, { target: "spark" })).code);
  await workspace.compile(query);
  const outcomeOf = ({ status }) => [status, workspace.read(target)];

  workspace.write(target, "old");
  const expected = outcomeOf(workspace.run(args));
  workspace.write(target, "old");
  const result = await cluster.run(workspace, args, options);
  assert.equal(outcomeOf(result), expected, `${query}\n${result.stderr}`);
  rows += expected[1].split("\n").length - 1;
}

for (let seed = first; seed <= last; seed++) {
  const { files, chains } = makeScenario(seed);
  for (const [index, chain] of chains.slice(0, QUERIES_OF_A_SEED).entries()) {
    test(`query ${index} of seed ${seed} gives the bytes of job.js`, () =>
      compare(chain.map(queryText).join("\n"), files, "rows.jsonl", settingsFor(seed + index)));
  }

  // These take too long for every run.
  const sql = SPARK_SEEDS ? makeSqlScenario(seed) : { statements: [] };
  for (const [index, statement] of sql.statements.entries()) {
    test(`SQL statement ${statement.name} of seed ${seed} gives the bytes of job.js`, () => {
      const { text, options } = scriptOf([statement], sql.parameters);
      const settings = settingsFor(seed + index);
      for (const pair of Object.entries(options.set ?? {}))
        settings.args.push("--set", pair.join("="));
      return compare(text, sql.files, `${statement.name}.jsonl`, settings);
    });
  }
}

test("those queries give rows", () => assert.ok(rows > 50, `only ${rows}`));

test.run();
