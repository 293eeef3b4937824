// What a job costs over the least that the work could cost, and what compiling costs.

import fs from "node:fs";
import { bindings, duckdb, filterInC, job, mqflc, node } from "../contenders.js";
import { dataFile } from "../data/files.js";
import { race } from "../measure.js";
import { megabytes, ratio, seconds, table } from "../report.js";
import { checkSameRows } from "../same-rows.js";
import { WORKLOADS } from "../workloads.js";

const row = table("Beside the floors", ["Measure", "Seconds", "Beside, s", "Figure"]);

const FILTER = WORKLOADS.filter.mqfl;
const FEW_RECORDS = 1000;

/** Short processes vary more, and cost little to repeat. */
const MORE_RUNS = 3;

const filterJob = (name, form, records) =>
  job(name, FILTER, { INVENT: dataFile("INVENT", form, records) });

/** The same filter gives the same rows from both. In TREE, VOLSER is the parent's field. */
function treeAndFlatJobs(form, records) {
  return Object.entries({ TREE: "TYPE DATASET", FLAT: "" }).map(([name, type]) => {
    const query = `SELECT DSNAME, VOLSER, ALLOCKB FROM DD ${name} USING ${name} ${type}
                   WHERE MGMTCLAS = 'MCYEAR' AND ALLOCKB > 2000000`;
    return job(`${name.toLowerCase()}-${form}`, query, { [name]: dataFile(name, form, records) });
  });
}

function ratioRow(title, contenders, runs) {
  checkSameRows(contenders, { ordered: true });
  const [ours, floor] = race(contenders, MORE_RUNS * runs);
  row(title, seconds(ours), seconds(floor), ratio(ours, floor));
  return ours;
}

export const besideFloors = {
  c({ records, runs }) {
    const loop = filterInC(dataFile("INVENT", "dat", records));
    const contenders = [filterJob("filter", "dat", records), loop];
    const ours = ratioRow("The filter over a C loop", contenders, runs);
    if (ours.megabytes) row("The filter's peak memory, MB", "", "", megabytes(ours));
  },

  variable({ records, runs }) {
    const jobs = [filterJob("variable", "rdw", records), filterJob("filter", "dat", records)];
    ratioRow("The filter on variable records over fixed", jobs, runs);
  },

  tree({ records, runs }) {
    for (const [form, framing] of Object.entries({ dat: "fixed", rdw: "variable" })) {
      const title = `One type of three, with its parent's key, over a flat file: ${framing}`;
      ratioRow(title, treeAndFlatJobs(form, records), runs);
    }
  },

  start({ runs }) {
    const contenders = [
      filterJob("start", "dat", FEW_RECORDS),
      duckdb("SELECT 1"),
      node("empty.js"),
    ];
    fs.writeFileSync("empty.js", "");
    const [ours, theirs, empty] = race(contenders, MORE_RUNS * runs);
    const startRow = (title, result) => {
      const extra = (1000 * (result.seconds - empty.seconds)).toFixed(0);
      row(`${title} less an empty Node program, ms`, seconds(result), seconds(empty), extra);
    };
    startRow("The filter on 1,000 records", ours);
    startRow("DuckDB's `SELECT 1`", theirs);
  },

  compile({ records, runs }) {
    const query = ["-e", FILTER, ...bindings({ INVENT: dataFile("INVENT", "dat", records) })];
    const commands = [mqflc(...query, "-o", "compiled.js"), mqflc("check", ...query)];
    const [compile, check] = race(commands, runs);
    row("Compiling the filter, s", seconds(compile), "", "");
    row("`mqflc check`, s", seconds(check), "", "");
  },
};
