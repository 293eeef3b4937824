import type { Diagnostics } from "./diagnostics/diagnostic.ts";
import { badOption, unknownOption } from "./diagnostics/messages/driver.ts";
import { FORMAT_NAMES, type CheckOptions } from "./options.ts";

export interface CompileOptions extends CheckOptions {
  /** What diagnostics call the query. By default `<query>`. */
  readonly fileName?: string;
  /** Whether the job holds the parts of the runtime that it uses, or imports `mqflc/runtime`. */
  readonly runtime?: "inline" | "import";
  /** Type-checks the generated module against the runtime's types. */
  readonly verify?: boolean;
}

export const CHOICES = {
  odo: ["slide", "max"],
  float: ["ibm", "ieee"],
  nuls: ["keep", "blank"],
  format: FORMAT_NAMES,
  runtime: ["inline", "import"],
} as const satisfies { [Name in keyof CompileOptions]?: readonly CompileOptions[Name][] };

type Rule = readonly [wanted: string, fits: (value: unknown) => boolean];

const isText = (value: unknown) => typeof value === "string" && value !== "";
const TEXT: Rule = ["a string", isText];
const SWITCH: Rule = ["true or false", (value) => typeof value === "boolean"];

function oneOf(choices: readonly unknown[]): Rule {
  return [`one of ${choices.join(", ")}`, (value) => choices.includes(value)];
}

function paths(fits: (value: unknown) => boolean): Rule {
  const isPlain = (value: unknown) => Object.prototype.toString.call(value) === "[object Object]";
  return ["an object of paths", (all) => isPlain(all) && Object.values(all as object).every(fits)];
}

const RULES: Record<keyof CompileOptions, Rule> = {
  root: TEXT,
  dd: paths((value) => [value].flat().every(isText)),
  layout: paths(isText),
  recfm: TEXT,
  lrecl: ["a whole number above 0", (value) => Number.isSafeInteger(value) && Number(value) > 0],
  codepage: TEXT,
  odo: oneOf(CHOICES.odo),
  float: oneOf(CHOICES.float),
  nuls: oneOf(CHOICES.nuls),
  format: oneOf(CHOICES.format),
  strict: SWITCH,
  fileName: TEXT,
  library: SWITCH,
  runtime: oneOf(CHOICES.runtime),
  verify: SWITCH,
};

/** For callers without types. */
export function checkOptions(options: CompileOptions, diagnostics: Diagnostics): boolean {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) diagnostics.report(unknownOption(name, Object.keys(RULES)));
    else if (value !== undefined) {
      const [wanted, fits] = RULES[name as keyof CompileOptions];
      if (!fits(value)) diagnostics.report(badOption(name, wanted));
    }
  }
  return diagnostics.errorCount === 0;
}
