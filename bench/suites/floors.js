// What a job costs over the least that the work could cost, and what compiling costs.

import fs from "node:fs";
import { bindings, duckdb, filterInC, job, mqflc, node } from "../contenders.js";
import { dataFile } from "../data/files.js";
import { race } from "../measure.js";
import { against, seconds, table } from "../report.js";
import { checkSameRows } from "../same-rows.js";
import { WORKLOADS } from "../workloads.js";

const row = table("Beside the floors", ["Measure", "Seconds", "Beside, s", "Figure", "At most"]);

const FILTER = WORKLOADS.filter.mqfl;
const TINY_RECORDS = 1000;

/** Short processes vary more, and cost little to repeat. */
const MORE_RUNS = 3;

const filterJob = (name, form, records) =>
  job(name, FILTER, { INVENT: dataFile("INVENT", form, records) });

function ratioRow(title, contenders, limit, runs) {
  checkSameRows(contenders, { ordered: true });
  const [ours, floor] = race(contenders, MORE_RUNS * runs);
  row(title, seconds(ours), seconds(floor), against(ours.seconds / floor.seconds, limit));
  return ours;
}

export const besideFloors = {
  c({ records, runs }) {
    const loop = filterInC(dataFile("INVENT", "dat", records));
    const contenders = [filterJob("filter", "dat", records), loop];
    const { megabytes } = ratioRow("The filter over a C loop", contenders, 1.5, runs);
    if (megabytes) row("The filter's peak memory, MB", "", "", against(megabytes, 100, 0));
  },

  variable({ records, runs }) {
    const jobs = [filterJob("variable", "rdw", records), filterJob("filter", "dat", records)];
    ratioRow("The filter on variable records over fixed", jobs, 1.3, runs);
  },

  tiny({ runs }) {
    const contenders = [
      filterJob("tiny", "dat", TINY_RECORDS),
      duckdb("SELECT 1"),
      node("empty.js"),
    ];
    fs.writeFileSync("empty.js", "");
    const [ours, theirs, empty] = race(contenders, MORE_RUNS * runs);
    const startRow = (title, result, limit) => {
      const extra = against(1000 * (result.seconds - empty.seconds), limit, 0);
      row(`${title} less an empty Node program, ms`, seconds(result), seconds(empty), extra);
    };
    startRow("A tiny job", ours, 30);
    startRow("DuckDB's `SELECT 1`", theirs);
  },

  compile({ records, runs }) {
    const query = ["-e", FILTER, ...bindings({ INVENT: dataFile("INVENT", "dat", records) })];
    const commands = [mqflc(...query, "-o", "compiled.js"), mqflc("check", ...query)];
    const [compile, check] = race(commands, runs);
    row("Compiling the filter, s", seconds(compile), "", against(compile.seconds, 1.2));
    row("`mqflc check`, s", seconds(check), "", against(check.seconds, 0.25));
  },
};
