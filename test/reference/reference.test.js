// Compiled jobs against the interpreter, on generated layouts, records and queries.
// For a longer run, or one seed again: REFERENCE_SEEDS=100-200, or REFERENCE_SEEDS=137.
// With REFERENCE_VERIFY=1 each job is type-checked too.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareSeed } from "./compare.js";

const { REFERENCE_SEEDS = "1-4", REFERENCE_VERIFY } = process.env;
const [first, last = first] = REFERENCE_SEEDS.split("-").map(Number);
const totals = { rows: 0, failures: 0, spills: 0 };

// Starting threads takes much of the time, so each seed runs beside the next.
const started = new Map();
function comparison(seed) {
  if (!started.has(seed))
    started.set(seed, compareSeed(seed, { verify: Boolean(REFERENCE_VERIFY) }));
  return started.get(seed);
}

for (let seed = first; seed <= last; seed++) {
  test(`jobs agree with the interpreter for seed ${seed}`, async () => {
    if (seed < last) comparison(seed + 1).catch(() => {});
    const { differences, seen } = await comparison(seed);
    for (const name in totals) totals[name] += seen[name];
    assert.is(differences.length, 0, differences.slice(0, 3).join("\n\n"));
  });
}

if (!process.env.REFERENCE_SEEDS) {
  test("the usual seeds give rows, fail on invalid values, and spill", () => {
    const { rows, failures, spills } = totals;
    assert.ok(rows > 3000 && failures > 5 && spills > 40, JSON.stringify(totals));
  });
}

test.run();
