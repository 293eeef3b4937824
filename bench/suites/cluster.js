import path from "node:path";
import { benchFile, bindings, mqflc } from "../contenders.js";
import { dataFile } from "../data/files.js";
import { median, runProcess } from "../measure.js";
import { count, table } from "../report.js";
import { checkSameOutputs } from "../same-rows.js";
import { WORKLOADS } from "../workloads.js";
import { installCobrix, JARS, PYTHON, WARM_UPS } from "./cobrix.js";

const row = table("On one Spark cluster", [
  ...["Workload", "job.py, s", "Cobrix, s", "Times faster", "Shuffled, bytes"],
]);

const BESIDE_COBRIX = ["filter", "group", "sort"];
/** These run once, for the bytes that they shuffle. */
const ALONE = ["group-large", "top", "join", "join-large"];

function plan(name, { records, runs }) {
  const { mqfl } = WORKLOADS[name];
  const used = ["INVENT", "VOLUMES", "BACKUPS"].filter((dd) => mqfl.includes(`DD ${dd}`));
  const files = Object.fromEntries(used.map((dd) => [dd, dataFile(dd, "dat", records)]));
  const [job, ours, theirs] = [`${name}.py`, `${name}-parts.csv`, `${name}-cobrix.csv`];
  const args = bindings({ ...files, OUT: ours });
  runProcess(mqflc("-e", `${mqfl} CREATE DD OUT`, "--target", "spark", "-o", job, ...args));
  const times = BESIDE_COBRIX.includes(name) ? WARM_UPS + runs : 1;
  return { job, args, data: files.INVENT, ours, theirs, times };
}

export function onCluster(options) {
  installCobrix();
  const plans = Object.fromEntries(
    [...BESIDE_COBRIX, ...ALONE].map((name) => [name, plan(name, options)]),
  );
  const home = runProcess({ command: PYTHON, args: ["-m", "pyspark.find_spark_home"] }).stdout;
  const { stdout } = runProcess({
    command: PYTHON,
    args: [benchFile("cobrix/cluster.py"), JARS, JSON.stringify(plans)],
    env: {
      SPARK_LOCAL_IP: "127.0.0.1",
      SPARK_HOME: home.trim(),
      SPARK_SCALA_VERSION: "2.12",
      PYSPARK_PYTHON: path.resolve(PYTHON),
    },
  });
  const results = JSON.parse(stdout.trim().split("\n").at(-1));
  for (const [name, { rounds, stats }] of Object.entries(results)) {
    const hasPeer = BESIDE_COBRIX.includes(name);
    const timed = hasPeer ? rounds.slice(WARM_UPS) : rounds;
    const [ours, theirs] = [0, 1].map((side) => median(timed.map((round) => round[side])));
    if (hasPeer) checkSameOutputs([plans[name].ours, plans[name].theirs], WORKLOADS[name]);
    const peer = hasPeer ? [theirs.toFixed(2), (theirs / ours).toFixed(1)] : ["", ""];
    row(WORKLOADS[name].title, ours.toFixed(2), peer, count(stats.bytesShuffled));
  }
}
