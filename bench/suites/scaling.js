import { job } from "../contenders.js";
import { dataFile } from "../data/files.js";
import { race, runProcess } from "../measure.js";
import { count, megabytes, ratio, seconds, table } from "../report.js";
import { WORKLOADS } from "../workloads.js";

const row = table("Ten times the records", [
  ...["Workload", "Once, s", "Ten times, s", "Ratio"],
  ...["Once, MB", "Ten times, MB", "Spilled at ten times, MB"],
]);

const SORT_MEMORY = "64M";

/** Runs a job once, which also warms the file cache, and gives its figures. */
function checkedStats(contender, records) {
  const { stderr } = runProcess({ ...contender, args: [...contender.args, "--stats"] });
  const stats = JSON.parse(stderr.trim().split("\n").at(-1));
  if (stats.recordsRead === records) return stats;
  throw new Error(`a job read ${stats.recordsRead} records of ${records}`);
}

function measure(name, flags, { records, runs }) {
  const { title, mqfl } = WORKLOADS[name];
  const sizes = [records, 10 * records];
  const jobs = sizes.map((size) =>
    job(`${name}-${size}`, mqfl, { INVENT: dataFile("INVENT", "dat", size) }, { flags }),
  );
  const [, { bytesSpilled }] = jobs.map((contender, i) => checkedStats(contender, sizes[i]));
  const results = race(jobs, runs);
  const growth = ratio(results[1], results[0]);
  const spilled = count(Math.round(bytesSpilled / 2 ** 20));
  row([title, ...flags].join(" "), results.map(seconds), growth, results.map(megabytes), spilled);
}

export const scaling = {
  "scaling-filter": (options) => measure("filter", [], options),
  "scaling-group": (options) => measure("group", [], options),
  "scaling-sort": (options) => measure("sort", ["--memory", SORT_MEMORY], options),
};
