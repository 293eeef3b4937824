// Compiled jobs against an interpreter and DuckDB, on generated tables and 25 statements a seed.
//   SQL_SEEDS=200      the first 200 seeds; SQL_SEEDS=137-137 is one again
//   SQL_KEEP=folder    goes on past faults, lists them shortest first, and keeps their files there
//   SQL_NO_JOB=1       compares only the interpreter and DuckDB
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareSeed } from "./sql/compare.js";
import { faultText, keepFiles } from "./sql/report.js";

const { SQL_SEEDS = "3-4", SQL_KEEP, SQL_NO_JOB } = process.env;
const [last, first = 1] = SQL_SEEDS.split("-").map(Number).reverse();
const options = { hasJob: !SQL_NO_JOB, findsAll: Boolean(SQL_KEEP) };
const totals = { rows: 0, spills: 0, unanswered: 0 };
const kept = [];

function keep(seed, scenario, fault) {
  const command = keepFiles(path.resolve(SQL_KEEP, String(seed)), scenario, fault);
  const size = fault.statements.map(({ text }) => text).join().length;
  kept.push({ size, text: `${faultText(seed, scenario, fault)}\n${command}\n` });
  kept.sort((a, b) => a.size - b.size);
  fs.writeFileSync(path.join(SQL_KEEP, "faults.txt"), kept.map(({ text }) => text).join("\n"));
}

if (SQL_KEEP) fs.rmSync(path.join(SQL_KEEP, "faults.txt"), { force: true });

for (let seed = first; seed <= last; seed++) {
  test(`SQL agrees with the interpreter and DuckDB for seed ${seed}`, async () => {
    const { scenario, seen, faults } = await compareSeed(seed, options);
    for (const name in totals) totals[name] += seen[name];
    if (SQL_KEEP) for (const fault of faults) keep(seed, scenario, fault);
    else if (faults.length > 0) assert.unreachable(faultText(seed, scenario, faults[0]));
  });
}

test("DuckDB answers nearly every statement", () => {
  assert.ok(totals.unanswered <= 1 + (last - first) / 100, JSON.stringify(totals));
});

if (SQL_KEEP) {
  test("no seed has a fault", () => {
    const shortest = kept.slice(0, 5).map(({ text }) => text);
    const summary = `${kept.length} faults, all listed in ${path.join(SQL_KEEP, "faults.txt")}`;
    if (kept.length > 0) console.log(`\n\n${shortest.join("\n")}`);
    assert.ok(kept.length === 0, summary);
  });
}

if (!process.env.SQL_SEEDS && options.hasJob) {
  test("the usual seeds give rows, and spill", () => {
    assert.ok(totals.rows > 500 && totals.spills >= 2, JSON.stringify(totals));
  });
}

test.run();
