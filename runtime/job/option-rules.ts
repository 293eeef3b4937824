// Checks the types of options.

/** What an option must be, for callers that have no types to tell them. */
export type Rule = readonly [wanted: string, fits: (value: unknown) => boolean];

const isText = (value: unknown) => typeof value === "string" && value !== "";

/** An empty list would leave its name to be looked for under the root. */
const isList = (value: unknown) => Array.isArray(value) && value.length > 0 && value.every(isText);

export const isPlainObject = (value: unknown): value is object =>
  Object.prototype.toString.call(value) === "[object Object]";

export const TEXT: Rule = ["a string", isText];
export const SWITCH: Rule = ["true or false", (value) => typeof value === "boolean"];
export const PATHS: Rule = [
  "an object of paths",
  (value) => isPlainObject(value) && Object.values(value).every(isText),
];
export const PATH_LISTS: Rule = [
  "an object of paths or lists of one or more paths",
  (value) =>
    isPlainObject(value) && Object.values(value).every((one) => isText(one) || isList(one)),
];

/** A whole number past 2^53 may have been rounded already. */
const isExact = (value: unknown) =>
  typeof value === "number"
    ? !Number.isInteger(value) || Number.isSafeInteger(value)
    : ["string", "bigint", "undefined"].includes(typeof value);

export const VALUES: Rule = [
  "an object of strings, bigints and numbers below 2^53",
  (value) => isPlainObject(value) && Object.values(value).every(isExact),
];

/** Lists the options that break their rules. An unknown option is listed without `wanted`. */
export function optionErrors(
  options: object,
  rules: Readonly<Record<string, Rule>>,
): { name: string; wanted?: string }[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (!Object.hasOwn(rules, name)) return [{ name }];
    const [wanted, fits] = rules[name];
    return value === undefined || fits(value) ? [] : [{ name, wanted }];
  });
}
