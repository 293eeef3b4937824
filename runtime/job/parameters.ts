// Checks the values that are given for parameters.

import { UsageError } from "../core/errors.ts";
import type { ParameterSpec, TextParameterSpec } from "../core/parameters.ts";
import type { ParameterValue, Settings } from "../core/run.ts";
import { codePoint, counted } from "../core/wording.ts";
import { NameRule } from "../format/names.ts";
import { dateOf } from "../values/calendar.ts";
import { dateFromText, decimalFromText, doubleFromText } from "../values/parse.ts";
import { timeFromText, timestampFromText } from "../values/parse.ts";

/** The values that were given, each with its name as it was written. */
export type Assignments = readonly (readonly [name: string, value: string])[];

/** Says how to give some parameters their values, for a message. */
type HowToSet = (names: readonly string[]) => string;

const BY_FLAG: HowToSet = (names) => names.map((name) => `--set ${name}=VALUE`).join(" ");
export const BY_OPTION: HowToSet = (names) =>
  `the option set: { ${names.map((name) => `"${name}": VALUE`).join(", ")} }`;

const UNICODE = "utf-8";
const LONGEST_SHOWN = 60;
const RELATIVE_DATE = /^\s*\*\s*(?:([-+])\s*(\d+)\s*)?$/;

/** Splits `NAME=VALUE`. The value may be empty. */
export function splitAssignment(text = ""): Assignments[number] {
  const [name, value] = text.split(/=(.*)/s);
  if (name && value !== undefined) return [name, value];
  throw new UsageError(`--set takes NAME=VALUE${text && `, not "${text}"`}`);
}

/** Gives the settings with a checked value for each parameter, or throws a `UsageError`. */
export function withParameters(
  settings: Settings,
  specs: readonly ParameterSpec[] = [],
  assignments: Assignments = [],
  howToSet = BY_FLAG,
): Settings {
  const given = new Map<string, string>();
  const names = specs.map(({ name }) => name);
  for (const [written, text] of assignments) {
    const name = written.normalize().toUpperCase();
    if (!names.includes(name)) throw unknownParameter(written, names);
    if (given.has(name))
      throw new UsageError(`the parameter ${name} is set twice: give it one value`);
    given.set(name, text);
  }
  const missing = specs.filter((spec) => !given.has(spec.name) && spec.default === undefined);
  if (missing.length > 0) {
    const listed = missing.map(({ name, typeName }) => `${name} (${typeName})`).join(", ");
    const problem = missing[1]
      ? `the parameters ${listed} need values`
      : `the parameter ${listed} needs a value`;
    throw new UsageError(`${problem}: give ${howToSet(missing.map(({ name }) => name))}`);
  }
  const parameters = specs.map((spec) =>
    checkedValue(spec, given.get(spec.name) ?? spec.default ?? "", settings.today),
  );
  return specs.length > 0 ? { ...settings, parameters } : settings;
}

export function unknownParameter(name: string, names: readonly string[]): UsageError {
  const known = names.length > 0 ? `declares ${names.join(", ")}` : "declares none";
  return new UsageError(`unknown parameter ${name}: the query ${known}`);
}

/** The lines of `--help` that list the parameters. */
export function describeParameters(specs: readonly ParameterSpec[]): string[] {
  return specs.map(({ name, typeName, default: text, kind }) => {
    const shown = kind === "text" ? `'${text}'` : text;
    return `${name.padEnd(21)} ${typeName}, ${text === undefined ? "required" : `default: ${shown}`}`;
  });
}

function checkedValue(spec: ParameterSpec, text: string, today: number): ParameterValue {
  const refuse = (wanted: string): never => {
    const shown = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}...` : text;
    throw new UsageError(
      `the parameter ${spec.name} (${spec.typeName}) takes ${wanted}, not "${shown}"`,
    );
  };
  if (spec.kind === "text") return encoded(spec, text.normalize(), refuse);
  const { scale = 0, least = "0", most = "0" } = spec;
  const decimals = scale === 0 ? "no decimals" : `up to ${counted(scale, "decimal")}`;
  switch (spec.kind) {
    case "decimal": {
      const value = decimalFromText(text, scale, "refuse");
      const [from, to] = [least, most].map((bound) => decimalFromText(bound, scale) ?? 0n);
      if (value !== undefined && value >= from && value <= to) return String(value);
      const range = `from ${least} to ${most}`;
      return refuse(
        scale === 0 ? `a whole number ${range}` : `a number ${range}, with ${decimals}`,
      );
    }
    case "float":
      return String(doubleFromText(text) ?? refuse("a number such as 12.5 or 1e-3"));
    case "date":
      return String(
        dateFromText(absolute(text, today)) ?? refuse("a date such as 2024-12-31, 2024366 or *-30"),
      );
    case "time":
      return String(
        timeFromText(text, scale, "refuse") ?? refuse(`a time such as 18:30:00, with ${decimals}`),
      );
    case "timestamp":
      return String(
        timestampFromText(absolute(text, today), scale, "refuse") ??
          refuse(`a timestamp such as 2024-12-31T18:30:00, with ${decimals}`),
      );
  }
}

/** Turns `*`, `*-30` or `*+1` into the digits yyyyddd. Other text stays as it is. */
function absolute(text: string, today: number): string {
  const match = RELATIVE_DATE.exec(text);
  if (!match) return text;
  const [, sign = "+", days = "0"] = match;
  const date = dateOf(today + Number(sign + days));
  return date > 0 ? String(date) : text;
}

function encoded(
  { width, mostBytes = Infinity, pages, forms = [] }: TextParameterSpec,
  text: string,
  refuse: (wanted: string) => never,
): ParameterValue {
  // Node puts U+FFFD for the bytes of an argument that are not UTF-8.
  if (/[\p{Cs}\ufffd]/u.test(text)) refuse("text in valid UTF-8");
  const characters = [...text];
  // As in SQL, only blanks may be cut off.
  if (characters.splice(width).some((character) => character !== " ")) {
    refuse(`at most ${counted(width, "character")}`);
  }
  const unicode = Buffer.from(characters.join(""));
  if (unicode.length > mostBytes) refuse(`at most ${counted(mostBytes, "byte")} of UTF-8`);
  for (const form of forms) {
    if (isName(form, unicode)) continue;
    refuse(`${form === "DSNAME" ? "a data set name" : "a volume serial"}, as its template asks`);
  }
  const values: Record<string, string> = { [UNICODE]: unicode.toString("hex") };
  for (const [name, page] of Object.entries(pages)) {
    // As with a literal, a character is also looked up by its normal form.
    const normalForms = Array.from(page, (character) => character.normalize());
    const bytes = characters.map((character) => {
      const byte = page.includes(character)
        ? page.indexOf(character)
        : normalForms.indexOf(character);
      if (byte >= 0) return byte;
      return refuse(`text in ${name}, which has no "${character}" (${codePoint(character)})`);
    });
    values[name] = Buffer.from(bytes).toString("hex");
  }
  return values;
}

function isName(form: "DSNAME" | "VOLSER", text: Buffer): boolean {
  const ascii = String.fromCharCode(...Array(0x80).keys()).padEnd(256, "\ufffd");
  // The rule reads whole words.
  const { buffer } = Uint8Array.from(Buffer.concat([text], text.length + 4));
  return new NameRule(form, ascii).accepts(new DataView(buffer), 0, text.length);
}
