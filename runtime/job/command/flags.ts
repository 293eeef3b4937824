// Reads the command line.

import { UsageError } from "../../core/errors.ts";
import type { Settings } from "../../core/run.ts";
import type { RunOptions } from "../options.ts";
import { splitAssignment, type Assignments } from "../parameters.ts";
import { settingsOf } from "../settings.ts";

/** The value that follows each flag. It is empty for a switch. */
export const JOB_FLAGS: Readonly<Record<string, string>> = {
  root: "DIR",
  dd: "NAME=PATH",
  today: "YYYY-MM-DD",
  "on-invalid": "ACTION",
  "no-formula-guard": "",
  threads: "N",
  memory: "SIZE",
  tmp: "DIR",
  quiet: "",
  stats: "",
  help: "",
};

/** What a job's arguments ask for. */
export interface Invocation extends Pick<RunOptions, "root" | "dd" | "quiet" | "stats"> {
  /** These lack the parameters, which only the job can check. */
  settings: Settings;
  readonly set?: Assignments;
  readonly help?: boolean;
}

export function parseFlags([...args]: readonly string[]): Invocation {
  const given: Record<string, string | boolean | Assignments> = {};
  const dd: Record<string, string[]> = {};
  for (let arg; (arg = args.shift()) !== undefined;) {
    NOT_TINY: if (!/^--?[^-]/.test(arg)) throw new UsageError(`unexpected argument "${arg}"`);
    const [flag, inline] = (arg === "-h" ? "--help" : arg).split(/=(.*)/s);
    IF_PARAMETERS: if (flag === "--set") {
      given.set = [...((given.set ?? []) as Assignments), splitAssignment(inline ?? args.shift())];
      continue;
    }
    const name = Object.keys(JOB_FLAGS).find((known) => flag === `--${known}`);
    if (!name) throw new UsageError(`unknown option ${flag}`);
    const takes = JOB_FLAGS[name];
    if (!takes && inline !== undefined) throw new UsageError(`${flag} takes no value`);
    const value = inline ?? (!takes || (!args[0]?.startsWith("--") && args.shift()));
    if (!value) throw new UsageError(`${flag} needs a value: ${flag} ${takes}`);
    given[camelCase(name)] = value;
    if (name !== "dd") continue;
    const [dataset, file] = splitBinding(flag, String(value));
    (dd[dataset] ??= []).push(file);
  }
  const spell = (name: string) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
  return { ...given, dd, settings: settingsOf(given, spell) };
}

export function camelCase(flag: string): string {
  return flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Splits `NAME=PATH`. The name is put in upper case, since names ignore case. */
export function splitBinding(flag: string, text: string): [name: string, file: string] {
  const [name, file] = text.split(/=(.*)/s);
  if (!name || !file) throw new UsageError(`${flag} takes NAME=PATH, not "${text}"`);
  return [name.toUpperCase(), file];
}
