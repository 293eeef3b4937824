// Stands in for Node on an executor. The first task that is to write a file fails, and once its
// retry has written the file, it runs after all, without its rows.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const END = Buffer.from("ffffffff00000000", "hex");

const [folder, script] = process.argv.slice(2);
const failedTry = path.join(folder, "failed-try");
const run = (input) => spawnSync("node", [script], { input }).stdout;

const frames = fs.readFileSync(0);
const step = frames.subarray(0, 8 + frames.readUInt32LE(4));
const writesFile = JSON.parse(step.subarray(8)).output?.kind === "file";
if (writesFile && !fs.existsSync(failedTry)) {
  fs.writeFileSync(failedTry, Buffer.concat([step, END]));
  process.exit(1);
}
const answer = run(frames);
if (writesFile) {
  run(fs.readFileSync(failedTry));
  fs.writeFileSync(path.join(folder, "ended-late"), "");
}
process.stdout.write(answer);
