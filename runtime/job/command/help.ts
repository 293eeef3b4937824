// The text of --help.

import { spell, type DatasetName } from "../../core/dataset-name.ts";
import type { Job } from "../../core/job.ts";
import { describeParameters } from "../parameters.ts";
import { printable } from "../terminal.ts";
import { JOB_FLAGS } from "./flags.ts";

export const FLAG_HELP: Readonly<Record<string, string>> = {
  root: "where the data sets are (default: $MQFL_ROOT, else here)",
  dd: "the file of a ddname or dsname; - is stdin or stdout",
  today: "the day that * stands for (default: today)",
  "on-invalid": "for invalid bytes: fail (default), null or skip",
  "no-formula-guard": "leave alone CSV text that looks like a formula",
  threads: "default: more for a larger input",
  memory: "the budget, as in 512M (default: a quarter of all)",
  tmp: "where to spill what does not fit the budget",
  quiet: "show no progress, summary or notes",
  stats: "write one line of figures, as JSON, to standard error",
  help: "show this text",
};

/** Only a job with parameters has this flag. */
export const SET_FLAG = {
  takes: "NAME=VALUE",
  help: "the value of a parameter; repeat it for each",
};

/** `help` replaces the lines of some flags. */
export function helpText(job: Job, command: string, flags = JOB_FLAGS, help?: typeof FLAG_HELP) {
  const label = (name: DatasetName) => (name.kind === "ddname" ? "DD " : "") + spell(name);
  const lines = [`Usage: ${command} [options]`, ""];
  const add = (title: string, body: readonly string[]) =>
    lines.push(title, ...body.map((line) => `  ${line}`.trimEnd()), "");
  IF_PARAMETERS: if (job.parameters) {
    flags = { set: SET_FLAG.takes, ...flags };
    help = { set: SET_FLAG.help, ...help };
  }
  const options = Object.entries(flags).map(([name, value]) => {
    let line = `--${name} ${value}`;
    NOT_TINY: line = line.padEnd(22) + (help?.[name] ?? FLAG_HELP[name]);
    return line;
  });
  add("Query:", job.query.trimEnd().replaceAll("\t", "    ").split("\n"));
  add("Reads:", job.needs.map(label));
  NOT_TINY: {
    const targets = job.statements.map(({ target }) =>
      target ? label(target.name) : "standard output",
    );
    add("Writes:", [...new Set(targets)]);
  }
  IF_PARAMETERS: if (job.parameters) add("Parameters:", describeParameters(job.parameters));
  add("Options:", options);
  NOT_TINY: lines.push("Exit status: 0 done, 1 an error in the data or in I/O, 2 wrong usage.", "");
  return lines.map(printable).join("\n");
}
