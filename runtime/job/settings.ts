import { addressSpaceLeft } from "../engine/ulimits.ts";
import { MEGABYTE } from "../engine/budget.ts";
import { JobError } from "../job-error.ts";
import { os, path } from "../node.ts";
import type { Settings, Stats } from "../run.ts";
import { calendarDate, dayOf } from "../values/calendar.ts";
import type { RunOptions } from "./options.ts";

const MAX_THREADS = 256;
/** What a job needs beside its budget, for Node itself and for buffers. */
const OVERHEAD_MEGABYTES = 150;
const LEAST_DEFAULT_MEGABYTES = 8;

/** An option that is unknown or has a wrong value. */
export class UsageError extends JobError {}

/** Options as they come, from flags or from a caller without types. */
export type UncheckedOptions = { readonly [Name in keyof RunOptions]?: unknown };

/** How messages spell an option: `--on-invalid` or `onInvalid`. */
type Spelling = (option: keyof RunOptions) => string;

/** Checks the options, and fills in the defaults. */
export function settingsOf(options: UncheckedOptions, spell: Spelling): Settings {
  function read<T>(name: keyof RunOptions, wanted: string, parse: (text: string) => T | undefined) {
    const given = options[name] as string | number | undefined;
    if (given === undefined) return undefined;
    const value = parse(String(given));
    if (value === undefined) throw new UsageError(`${spell(name)} takes ${wanted}, not "${given}"`);
    return value;
  }

  return {
    today: read("today", "a date such as 2024-12-31", parseDay) ?? localDay(),
    onInvalid: read("onInvalid", "fail, null or skip", parseOnInvalid) ?? "fail",
    formulaGuard: !options.noFormulaGuard && options.formulaGuard !== false,
    threads: read("threads", `a whole number from 1 to ${MAX_THREADS}`, parseThreads),
    memory: read("memory", "a size such as 512M or 2G", parseSize) ?? defaultMemory(memoryLimit()),
    tmp: read("tmp", "a folder", (text) => (text ? path.resolve(text) : undefined)) ?? os.tmpdir(),
  };
}

export function newStats(): Stats {
  return {
    recordsRead: 0,
    rowsWritten: 0,
    bytesRead: 0,
    bytesSpilled: 0,
    invalidValues: 0,
    threads: 1,
  };
}

function parseDay(text: string): number | undefined {
  const [, year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text) ?? [];
  const date = calendarDate(Number(year), Number(month), Number(day));
  return Number.isNaN(date) ? undefined : dayOf(date);
}

function localDay(): number {
  const now = new Date();
  return dayOf(calendarDate(now.getFullYear(), now.getMonth() + 1, now.getDate()));
}

function parseOnInvalid(text: string): Settings["onInvalid"] | undefined {
  return text === "fail" || text === "null" || text === "skip" ? text : undefined;
}

function parseThreads(text: string): number | undefined {
  const count = Number(text);
  return /^\d+$/.test(text) && count >= 1 && count <= MAX_THREADS ? count : undefined;
}

function parseSize(text: string): number | undefined {
  const match = /^(\d+(?:\.\d+)?) ?(?:([KMGT])I?)?B?$/.exec(text.toUpperCase());
  if (!match) return undefined;
  const bytes = Math.floor(Number(match[1]) * 1024 ** " KMGT".indexOf(match[2] ?? " "));
  return bytes >= 1 && Number.isSafeInteger(bytes) ? bytes : undefined;
}

/** The machine's memory, or the container's share of it, or what `ulimit` leaves. */
function memoryLimit(): number {
  return Math.min(os.totalmem(), process.constrainedMemory() || Infinity, addressSpaceLeft());
}

export function defaultMemory(limit: number): number {
  const budget = Math.min(Math.floor(limit / 4), limit - OVERHEAD_MEGABYTES * MEGABYTE);
  return Math.max(budget, LEAST_DEFAULT_MEGABYTES * MEGABYTE);
}
