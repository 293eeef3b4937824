// Checks the options.

import { UsageError } from "../core/errors.ts";
import { path } from "../core/node.ts";
import type { Settings } from "../core/run.ts";
import type { RunOptions } from "./options.ts";

/** Options that are not yet checked, from flags or from a caller without types. */
export type UncheckedOptions = { readonly [Name in keyof RunOptions]?: unknown };

const DAY = 86_400_000;

/** Checks the options, and fills in the defaults. `spell` gives an option's name for a message. */
export function settingsOf(options: UncheckedOptions, spell: (name: string) => string): Settings {
  function read<T>(name: keyof RunOptions, wanted: string, parse: (text: string) => T | false) {
    const given = options[name] as string | number | undefined;
    if (given === undefined) return;
    const value = parse(String(given));
    if (value === false) throw new UsageError(`${spell(name)} takes ${wanted}, not "${given}"`);
    return value;
  }
  const now = new Date();
  const localDay = Math.floor((+now - 60_000 * now.getTimezoneOffset()) / DAY);
  const parseAction = (text: string) =>
    /^(fail|null|skip)$/.test(text) && (text as Settings["onInvalid"]);
  let limits;
  IF_BUDGET: limits = {
    threads: read("threads", "a whole number from 1 to 256", parseThreads),
    memory: read("memory", "a size such as 512M or 2G", parseSize),
    tmp: read("tmp", "a folder", (text) => text !== "" && path.resolve(text)),
  };
  return {
    today: read("today", "a date such as 2024-12-31", parseDay) ?? localDay,
    onInvalid: read("onInvalid", "fail, null or skip", parseAction) ?? "fail",
    formulaGuard: !options.noFormulaGuard && options.formulaGuard !== false,
    ...limits,
  };
}

function parseDay(text: string): number | false {
  const date = new Date(text);
  return text > "0001" && date.toJSON()?.slice(0, 10) === text && date.getTime() / DAY;
}

function parseThreads(text: string): number | false {
  return /^\d+$/.test(text) && +text >= 1 && +text <= 256 && +text;
}

function parseSize(text: string): number | false {
  const [, number, unit = " "] =
    /^(\d+(?:\.\d+)?) ?(?:([KMGT])I?)?B?$/.exec(text.toUpperCase()) ?? [];
  const bytes = Math.floor(Number(number) * 1024 ** " KMGT".indexOf(unit));
  return bytes >= 1 && Number.isSafeInteger(bytes) && bytes;
}
