// Compiled jobs against the interpreter, on generated layouts, records and queries.
// For a longer run, or one seed again: REFERENCE_SEEDS=100-200, or REFERENCE_SEEDS=137.
// With REFERENCE_VERIFY=1 each job is type-checked too. Every fourth seed's job is a tiny one.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareSeed } from "./compare.js";

const { REFERENCE_SEEDS = "1-4", REFERENCE_VERIFY } = process.env;
const [first, last = first] = REFERENCE_SEEDS.split("-").map(Number);
const totals = { rows: 0, failures: 0, spills: 0, skippedInJoins: 0 };

const scenarios = [false, true].flatMap((hasDirtyJoins) => {
  const count = process.env.REFERENCE_SEEDS || !hasDirtyJoins ? last - first + 1 : 2;
  return Array.from({ length: count }, (_, at) => ({ seed: first + at, hasDirtyJoins }));
});

// Starting threads takes much of the time, so each scenario runs beside the next.
function comparison(scenario) {
  const { seed, hasDirtyJoins } = scenario;
  const options = {
    hasDirtyJoins,
    runtime: seed % 4 === 0 ? "tiny" : "inline",
    verify: Boolean(REFERENCE_VERIFY),
  };
  return (scenario.comparison ??= compareSeed(seed, options));
}

for (const [at, scenario] of scenarios.entries()) {
  const kind = scenario.hasDirtyJoins ? "joins of bad bytes" : "jobs";
  test(`${kind} agree with the interpreter for seed ${scenario.seed}`, async () => {
    if (scenarios[at + 1]) comparison(scenarios[at + 1]).catch(() => {});
    const { differences, seen } = await comparison(scenario);
    for (const name in totals) totals[name] += seen[name];
    assert.is(differences.length, 0, differences.slice(0, 3).join("\n\n"));
  });
}

if (!process.env.REFERENCE_SEEDS) {
  test("the usual seeds give rows, fail on invalid values, skip them in joins, and spill", () => {
    const { rows, failures, spills, skippedInJoins } = totals;
    assert.ok(
      rows > 3000 && failures > 5 && spills > 40 && skippedInJoins > 100,
      JSON.stringify(totals),
    );
  });
}

test.run();
