import {
  optionErrors,
  PATH_LISTS,
  PATHS,
  SWITCH,
  TEXT,
  type Rule,
} from "../runtime/job/option-rules.ts";
import type { Diagnostics } from "./diagnostics/diagnostic.ts";
import { badOption, unknownOption } from "./diagnostics/messages/driver.ts";
import { FORMAT_NAMES, type CheckOptions } from "./options.ts";

export interface CompileOptions extends CheckOptions {
  /** What diagnostics call the query. By default `<query>`. */
  readonly fileName?: string;
  /** `inline` links the runtime's parts that the job uses, `tiny` the fewest, and `import` none. */
  readonly runtime?: "inline" | "tiny" | "import";
  /** Type-checks the generated module against the runtime's types. */
  readonly verify?: boolean;
  /** What runs the job: Node, or spark-submit, for which the job is a Python file. */
  readonly target?: "node" | "spark";
}

export const CHOICES = {
  odo: ["slide", "max"],
  float: ["ibm", "ieee"],
  nuls: ["keep", "blank"],
  level01: ["alternatives", "consecutive"],
  format: FORMAT_NAMES,
  runtime: ["inline", "tiny", "import"],
  target: ["node", "spark"],
} as const satisfies { [Name in keyof CompileOptions]?: readonly CompileOptions[Name][] };

function oneOf(choices: readonly unknown[]): Rule {
  return [`one of ${choices.join(", ")}`, (value) => choices.includes(value)];
}

const COUNT: Rule = [
  "a whole number",
  (value) => Number.isSafeInteger(value) && Number(value) >= 0,
];

const RULES: Record<keyof CompileOptions, Rule> = {
  root: TEXT,
  dd: PATH_LISTS,
  layout: PATHS,
  recfm: TEXT,
  lrecl: ["a whole number above 0", (value) => Number.isSafeInteger(value) && Number(value) > 0],
  codepage: TEXT,
  odo: oneOf(CHOICES.odo),
  float: oneOf(CHOICES.float),
  nuls: oneOf(CHOICES.nuls),
  skip: COUNT,
  skipLast: COUNT,
  headerBytes: COUNT,
  trailerBytes: COUNT,
  prefixBytes: COUNT,
  level01: oneOf(CHOICES.level01),
  fd: TEXT,
  format: oneOf(CHOICES.format),
  nested: SWITCH,
  strict: SWITCH,
  fileName: TEXT,
  library: SWITCH,
  runtime: oneOf(CHOICES.runtime),
  verify: SWITCH,
  target: oneOf(CHOICES.target),
};

/** Checks the options at run time, for callers without types. */
export function validateOptions(options: CompileOptions, diagnostics: Diagnostics): boolean {
  for (const { name, wanted } of optionErrors(options, RULES)) {
    diagnostics.report(wanted ? badOption(name, wanted) : unknownOption(name, Object.keys(RULES)));
  }
  return diagnostics.errorCount === 0;
}
