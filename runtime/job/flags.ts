import type { Settings } from "../run.ts";
import type { RunOptions } from "./options.ts";
import { settingsOf, UsageError } from "./settings.ts";

export interface Flag {
  readonly name: string;
  /** What follows it, unless it is a switch. */
  readonly value?: string;
  readonly help: string;
}

export const JOB_FLAGS: readonly Flag[] = [
  { name: "root", value: "DIR", help: "where the data sets are (default: $MQFL_ROOT, else here)" },
  { name: "dd", value: "NAME=PATH", help: "the file of a ddname or dsname; - is stdin or stdout" },
  { name: "today", value: "YYYY-MM-DD", help: "the day that * stands for (default: today)" },
  { name: "on-invalid", value: "ACTION", help: "for invalid bytes: fail (default), null or skip" },
  { name: "no-formula-guard", help: "leave alone CSV text that looks like a formula" },
  { name: "threads", value: "N", help: "default: as many as the input repays" },
  { name: "memory", value: "SIZE", help: "the budget, as in 512M (default: a quarter of all)" },
  { name: "tmp", value: "DIR", help: "where to spill what does not fit the budget" },
  { name: "quiet", help: "show no progress, summary or notes" },
  { name: "stats", help: "write one line of figures, as JSON, to standard error" },
  { name: "help", help: "show this text" },
];

/** What a job's arguments ask for. */
export interface Invocation extends Pick<RunOptions, "root" | "dd" | "quiet" | "stats"> {
  readonly settings: Settings;
  readonly help?: boolean;
}

export function parseFlags(args: readonly string[]): Invocation {
  const given: Record<string, string | boolean> = {};
  const dd = new Map<string, string[]>();
  for (const [name, value] of checkedFlags(args)) {
    if (name === "dd") {
      const [dataset, file] = splitBinding("--dd", value as string);
      dd.set(dataset, [...(dd.get(dataset) ?? []), file]);
    } else given[camelCase(name)] = value;
  }
  const settings = settingsOf(given, (name) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`);
  return { ...given, dd: Object.fromEntries(dd), settings };
}

export function camelCase(flag: string): string {
  return flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** The two sides of `NAME=PATH`. Names ignore case. */
export function splitBinding(flag: string, text: string): [name: string, file: string] {
  const match = /^([^=]+)=(.+)$/s.exec(text);
  if (!match) throw new UsageError(`${flag} takes NAME=PATH, not "${text}"`);
  return [match[1].toUpperCase(), match[2]];
}

/** Node's own strict mode gives advice that does not apply here, so the tokens are checked anew. */
function checkedFlags(args: readonly string[]): [name: string, value: string | true][] {
  const options = Object.fromEntries(
    JOB_FLAGS.map(({ name, value }) => [name, { type: value ? "string" : "boolean" } as const]),
  );
  const { tokens } = process.getBuiltinModule("node:util").parseArgs({
    args: [...args],
    options: { ...options, help: { type: "boolean", short: "h" } },
    strict: false,
    tokens: true,
  });
  return tokens.map((token) => {
    if (token.kind !== "option") throw new UsageError(`unexpected argument "${args[token.index]}"`);
    const { name, rawName, value, inlineValue } = token;
    const flag = JOB_FLAGS.find((known) => known.name === name);
    if (!flag) throw new UsageError(`unknown option ${rawName}`);
    if (!flag.value && value !== undefined) throw new UsageError(`${rawName} takes no value`);
    if (flag.value && (!value || (!inlineValue && value.startsWith("--")))) {
      throw new UsageError(`${rawName} needs a value: ${rawName} ${flag.value}`);
    }
    return [name, value ?? true];
  });
}
