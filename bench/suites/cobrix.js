import fs from "node:fs";
import { benchFile, job } from "../contenders.js";
import { dataFile } from "../data/files.js";
import { median, race, removeOutput, runProcess } from "../measure.js";
import { seconds, table } from "../report.js";
import { checkSameRows } from "../same-rows.js";
import { WORKLOADS } from "../workloads.js";

const row = table("Beside Cobrix on Spark", [
  ...["Workload", "mqflc, s", "Cobrix, s", "Times faster"],
  ...["Cobrix on a running Spark, s", "Times faster"],
]);

export const JARS = "cobrix-jars";
const VENV = "cobrix-venv";
export const PYTHON = `${VENV}/bin/python`;

/** The JVM has compiled the query's hot code by the end of so many runs. */
export const WARM_UPS = 1;

/** Cobrix's jars are for Scala 2.12, so it gets a Spark of its own, from before version 4. */
export function installCobrix() {
  const installed = `${VENV}/installed`;
  if (fs.existsSync(installed)) return;
  console.error("installing Cobrix and pyspark");
  const fetch = ["dependency:copy-dependencies", `-DoutputDirectory=${process.cwd()}/${JARS}`];
  const inSpark = "-DexcludeGroupIds=org.scala-lang,org.slf4j";
  for (const [command, ...args] of [
    ["mvn", "-B", "-q", "-f", benchFile("cobrix/pom.xml"), ...fetch, inSpark],
    ["python3", "-m", "venv", VENV],
    [PYTHON, "-m", "pip", "install", "-q", "-r", benchFile("cobrix/requirements.txt")],
  ])
    runProcess({ command, args });
  fs.writeFileSync(installed, "");
}

function cobrix(name, data, times) {
  const output = "cobrix.csv";
  const args = [benchFile("cobrix/main.py"), JARS, name, data, output, `${times}`];
  const env = { SPARK_LOCAL_IP: "127.0.0.1", SPARK_HOME: undefined };
  return { command: PYTHON, args, env, output };
}

function secondsWhenWarm(name, data, runs) {
  const session = cobrix(name, data, WARM_UPS + runs);
  const times = JSON.parse(runProcess(session).stdout.trim().split("\n").at(-1));
  removeOutput(session);
  return median(times.slice(WARM_UPS));
}

function measure(name, { records, runs }) {
  installCobrix();
  const workload = WORKLOADS[name];
  const data = dataFile("INVENT", "dat", records);
  const contenders = [job(name, workload.mqfl, { INVENT: data }), cobrix(name, data, 1)];
  checkSameRows(contenders, workload);
  const [ours, cold] = race(contenders, runs);
  const warm = { seconds: secondsWhenWarm(name, data, runs) };
  const cells = (theirs) => [seconds(theirs), (theirs.seconds / ours.seconds).toFixed(1)];
  row(workload.title, seconds(ours), cells(cold), cells(warm));
}

export const besideCobrix = Object.fromEntries(
  ["filter", "group", "sort"].map((name) => [
    `cobrix-${name}`,
    (options) => measure(name, options),
  ]),
);
