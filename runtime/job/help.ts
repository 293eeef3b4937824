import { spell, type DatasetName } from "../input/dataset-name.ts";
import type { Job } from "../run.ts";
import { JOB_FLAGS } from "./flags.ts";
import { printable } from "./terminal.ts";

export function helpText(job: Job, command: string, flags = JOB_FLAGS): string {
  const targets = job.statements.map(({ target }) => (target ? label(target) : "standard output"));
  const options = flags.map(({ name, value = "", help }) => {
    return `--${name} ${value}`.padEnd(22) + help;
  });
  return [
    `Usage: ${printable(command)} [options]\n`,
    section("Query", job.query.trimEnd().replaceAll("\t", "    ").split("\n")),
    section("Reads", job.needs.map(label)),
    section("Writes", [...new Set(targets)]),
    section("Options", options),
    "Exit status: 0 done, 1 an error in the data or in I/O, 2 wrong usage.\n",
  ].join("\n");
}

function label(name: DatasetName): string {
  return name.kind === "ddname" ? `DD ${name.name}` : spell(name);
}

function section(title: string, lines: readonly string[]): string {
  return `${title}:\n${lines.map((line) => `  ${printable(line)}`.trimEnd() + "\n").join("")}`;
}
