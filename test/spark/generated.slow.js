// job.py against job.js, on generated layouts, records and queries.
// For all the queries of some seeds: SPARK_SEEDS=100-110.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { makeScenario } from "../reference/generate/index.js";
import { queryText } from "../reference/generate/print.js";
import { TODAY } from "../reference/interpreter/conditions.js";
import { isoText } from "../reference/interpreter/dates.js";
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

for (let seed = first; seed <= last; seed++) {
  const { files, chains } = makeScenario(seed);
  for (const [index, chain] of chains.slice(0, QUERIES_OF_A_SEED).entries()) {
    test(`query ${index} of seed ${seed} gives the bytes of job.js`, async () => {
      const query = chain.map(queryText).join("\n");
      const { args, options } = settingsFor(seed + index);
      const workspace = new Workspace(files);
      workspace.write("job.py", (await workspace.compile(query, { target: "spark" })).code);
      await workspace.compile(query);
      const outcomeOf = ({ status }) => [status, workspace.read("rows.jsonl")];

      workspace.write("rows.jsonl", "old");
      const expected = outcomeOf(workspace.run(args));
      workspace.write("rows.jsonl", "old");
      const result = await cluster.run(workspace, args, options);
      assert.equal(outcomeOf(result), expected, `${query}\n${result.stderr}`);
      rows += expected[1].split("\n").length - 1;
    });
  }
}

test("those queries give rows", () => assert.ok(rows > 50, `only ${rows}`));

test.run();
