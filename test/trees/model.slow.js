// Compiled jobs against a plain model, on generated files with types, tables and sections.
// For a longer run, or one seed again: TREE_SEEDS=100-200, or TREE_SEEDS=137.
// Every seventh seed's job is a tiny one.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareSeed } from "./compare.js";

const [first, last = first] = (process.env.TREE_SEEDS ?? "5-6").split("-").map(Number);
const totals = { rows: 0, failures: 0, skips: 0 };

for (let seed = first; seed <= last; seed++) {
  test(`jobs agree with the model for seed ${seed}`, async () => {
    const runtime = seed % 7 === 0 ? "tiny" : "inline";
    const { differences, seen } = await compareSeed(seed, { runtime });
    for (const name in totals) totals[name] += seen[name];
    assert.is(differences.length, 0, differences.slice(0, 3).join("\n\n"));
  });
}

if (!process.env.TREE_SEEDS) {
  test("the usual seeds give rows, fail on invalid values, and skip them", () => {
    const { rows, failures, skips } = totals;
    assert.ok(rows > 500 && failures > 2 && skips > 2, JSON.stringify(totals));
  });
}

test.run();
