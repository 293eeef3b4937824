// Runs the tests of each folder in a process of its own, one for each core.
// With arguments, it runs only those folders: npm test -- engine formats
// With --slow, it runs the slow tests instead, but for those that need a script of their own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { PROJECT } from "./support/index.js";

const UVU = path.join(PROJECT, "node_modules/uvu/bin.js");
const [flag] = process.argv.slice(2);
const isSlow = flag === "--slow";
const TESTS = isSlow ? /\.slow\.js$/ : /\.test\.js$/;
const SET_UP_APART = ["package", "spark"];

/** The slowest go first, so that the cores finish together. */
const SLOWEST = ["reference", "sources", "formats", "engine", "faults", "computed"];

function foldersWithTests() {
  const files = fs.readdirSync(path.join(PROJECT, "test"), { recursive: true });
  const folders = files.filter((file) => TESTS.test(file)).map((file) => path.dirname(file));
  const isWanted = (folder) => folders.includes(folder) && !SET_UP_APART.includes(folder);
  return [...new Set([...SLOWEST, ...folders])].filter(isWanted);
}

/** Prints a folder's report in one piece, and tells whether it passed. */
async function run(folder) {
  const args = ["--import", "tsx", UVU, path.join("test", folder), TESTS.source];
  const child = spawn(process.execPath, args, { cwd: PROJECT, stdio: ["ignore", "pipe", "pipe"] });
  const report = [];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (part) => report.push(part));
  const [status] = await once(child, "close");
  console.log(`== test/${folder}\n${Buffer.concat(report)}`);
  return status === 0;
}

const named = process.argv.slice(isSlow ? 3 : 2);
const queue = named.length > 0 ? named : foldersWithTests();
const failed = [];
const lanes = Array.from({ length: os.availableParallelism() }, async () => {
  for (let folder; (folder = queue.shift());) if (!(await run(folder))) failed.push(folder);
});
await Promise.all(lanes);
console.log(failed.length > 0 ? `Failures in: ${failed.join(", ")}` : "Every folder passed.");
process.exitCode = Number(failed.length > 0);
