// A contender is a whole process: { command, args, env?, output?, redirect? }. Its rows end up in
// the file `output`: through its standard output if `redirect` is set, or else written by itself.

import { spawnSync } from "node:child_process";
import fs from "node:fs";

/** With this set, Node spends tens of milliseconds on reading certificates as it starts. */
const environment = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Peak memory comes from GNU time, and is left out where that is missing. */
const TIME = ["time", "-f", "%M", "-o", "peak.txt"];
const hasGnuTime = /GNU/.test(spawnSync(TIME[0], ["--version"]).stdout ?? "");

/** Runs a contender to its end, and gives its `stdout` and `stderr`. Throws if it fails. */
export function runProcess({ command, args, env, output, redirect }, wrapper = []) {
  const [program, ...rest] = [...wrapper, command, ...args];
  const stdout = redirect ? fs.openSync(output, "w") : "pipe";
  const result = spawnSync(program, rest, {
    env: { ...environment, ...env },
    stdio: ["ignore", stdout, "pipe"],
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (redirect) fs.closeSync(stdout);
  if (result.status === 0) return result;
  throw new Error(
    `${command} ${args.join(" ")} failed:\n${result.error?.message ?? (result.stderr || result.stdout)}`,
  );
}

export function removeOutput({ output }) {
  if (output) fs.rmSync(output, { recursive: true, force: true });
}

function timeOnce(contender) {
  const start = performance.now();
  runProcess(contender, hasGnuTime ? TIME : []);
  const seconds = (performance.now() - start) / 1000;
  // Otherwise the next contender would pay for writing this one's rows back to the disk.
  removeOutput(contender);
  return { seconds, megabytes: hasGnuTime ? fs.readFileSync("peak.txt", "utf8") / 1024 : NaN };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs the contenders in turn, `runs` times over. Gives each one's median time and highest peak. */
export function race(contenders, runs) {
  contenders.forEach(removeOutput);
  const rounds = Array.from({ length: runs }, () => contenders.map(timeOnce));
  return contenders.map((_, i) => ({
    seconds: median(rounds.map((round) => round[i].seconds)),
    megabytes: Math.max(...rounds.map((round) => round[i].megabytes)),
  }));
}
