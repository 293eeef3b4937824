// npm run bench -- --help

import { Command, InvalidArgumentError } from "commander";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { count } from "./report.js";
import { onCluster } from "./suites/cluster.js";
import { besideCobrix } from "./suites/cobrix.js";
import { besideDuckdb } from "./suites/duckdb.js";
import { besideFloors } from "./suites/floors.js";
import { scaling } from "./suites/scaling.js";

const USUAL = { ...besideDuckdb, ...besideFloors };
const ON_SPARK = { ...besideCobrix, cluster: onCluster };
const ALL = { ...USUAL, ...scaling, ...ON_SPARK };

function wholeNumber(text) {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It takes a whole number above 0.");
}

function measureNames(text) {
  const names = text.split(",");
  if (names.every((name) => Object.hasOwn(ALL, name))) return names;
  throw new InvalidArgumentError(`The names are ${Object.keys(ALL).join(", ")}.`);
}

const options = new Command("npm run bench --")
  .option("--records <N>", "records of 128 bytes in the inventory", wholeNumber, 8_000_000)
  .option("--runs <N>", "timed runs of each process", wholeNumber, 5)
  .option("--only <NAME,...>", Object.keys(ALL).join(", "), measureNames)
  .option("--scaling", "also run on ten times the records")
  .option("--cobrix", "also run Cobrix on Spark, which needs Java 17, Maven and Python")
  .option("--dir <DIR>", "where data and jobs are kept", path.join(os.tmpdir(), "mqflc-bench"))
  .parse()
  .opts();

const wanted =
  options.only ??
  Object.keys({ ...USUAL, ...(options.scaling && scaling), ...(options.cobrix && ON_SPARK) });

// From here on, every file without a path is in that folder.
fs.mkdirSync(options.dir, { recursive: true });
process.chdir(options.dir);

console.log(
  `${count(options.records)} records; medians of ${options.runs} runs; Node ${process.version};`,
  `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}.`,
);
try {
  for (const [name, measure] of Object.entries(ALL)) if (wanted.includes(name)) measure(options);
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}
