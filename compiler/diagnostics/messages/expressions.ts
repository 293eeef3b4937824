// The errors in expressions and in the queries that they hold.

import { error, warning } from "../diagnostic.ts";
import { didYouMean } from "../did-you-mean.ts";
import { clip } from "./syntax.ts";

/** What to do about a value of the wrong kind. */
const REMEDIES = {
  text: "to compute with text, make it a number with CAST(... AS INTEGER); to join it, write ||",
  interval: "add days to a timestamp with INTERVAL, as in + INTERVAL 1 DAY",
  cast: "make it text with CAST(... AS VARCHAR)",
  date: "read it as a date with TO_DATE(..., 'YYYYDDD') or another pattern",
};
type Remedy = keyof typeof REMEDIES;

const MOMENT_EXAMPLES = { date: "2024-01-31", time: "08:00:00", timestamp: "2024-01-31 08:00:00" };

export const unknownFunction = error("MQ4601", (name: string, meant?: string) => ({
  text: `there is no function ${clip(name)}`,
  hint: didYouMean(meant) ?? "docs/functions.md lists the functions",
}));

export const computedSubscript = error("MQ4602", (name: string) => ({
  text: `${clip(name)} is a field, and its subscripts must be whole numbers that are written out`,
}));

export const argumentCount = error(
  "MQ4603",
  (name: string, count: number, forms: readonly string[]) => ({
    text: `${name} does not take ${count === 1 ? "one argument" : `${count} arguments`}`,
    hint: `write ${forms.join(" or ")}`,
  }),
);

export const badArgument = error(
  "MQ4604",
  (user: string, wanted: string, given: string, remedy?: Remedy) => ({
    text: `${user} needs ${wanted}, not ${given}`,
    hint: remedy && REMEDIES[remedy],
  }),
);

export const badWord = error("MQ4605", (user: string, given: string, words: readonly string[]) => ({
  text: `${user} does not know ${clip(given)}`,
  hint: `write one of ${words.join(", ")}`,
}));

export const badOperands = error(
  "MQ4606",
  (operator: string, a: string, b: string, remedy?: Remedy) => ({
    text: `${operator} cannot take ${a} and ${b}`,
    hint: remedy && REMEDIES[remedy],
  }),
);

export const unlikeValues = error("MQ4607", (what: string, a: string, b: string) => ({
  text: `${what} cannot have both ${a} and ${b}`,
  hint: "give them one type with CAST, or read a number as a date with TO_DATE",
}));

export const notACondition = error("MQ4608", (operand: string) => ({
  text: `${operand} is a value, not a condition`,
  hint: "compare it with something",
}));

export const badCast = error("MQ4609", (operand: string, type: string) => ({
  text: `${operand} cannot be cast to ${type}`,
  hint: "TO_DATE and TO_TIME read a number as a date or a time, and TO_CHAR and EXTRACT take them apart",
}));

export const tooManyDecimals = error("MQ4610", (limit: number) => ({
  text: `this would have more than ${limit} decimals`,
  hint: "each / adds four, and * adds those of both sides; ROUND a part of it",
}));

export const strayInterval = error("MQ4611", () => ({
  text: "an INTERVAL can only be added to a date or a timestamp, or be taken from one",
}));

export const badMoment = error("MQ4612", (text: string, kind: keyof typeof MOMENT_EXAMPLES) => ({
  text: `'${clip(text)}' is no ${kind}`,
  hint: `write it like '${MOMENT_EXAMPLES[kind]}'`,
}));

export const badPattern = error("MQ4613", (pattern: string, parts: readonly string[]) => ({
  text: `'${clip(pattern)}' is no pattern`,
  hint: `a pattern has ${parts.join(", ")}, blanks and punctuation`,
}));

export const incompletePattern = error("MQ4614", (pattern: string) => ({
  text: `'${clip(pattern)}' does not give one date`,
  hint: "it needs one year, and then MM and DD, or else DDD",
}));

export const firstYear = error("MQ4615", (isMissing: boolean) =>
  isMissing
    ? {
        text: "YY does not say which century it is in",
        hint: "add the first year of its hundred, as in TO_DATE(D, 'YYMMDD', 1950)",
      }
    : { text: "only a pattern with YY takes a first year", hint: "leave it out" },
);

export const numberForPattern = error("MQ4616", (operand: string, pattern: string) => ({
  text: `${operand} cannot hold the pattern '${clip(pattern)}'`,
  hint: "a number must be whole, and its pattern has no separators",
}));

export const partOfTime = error("MQ4617", (part: string) => `a time of day has no ${part}`);

export const placeNeedsAlias = error("MQ4618", (name: string, alias: string = "ALIAS") => ({
  text: `${name} needs to be told which source it is about`,
  hint: `give it the alias of one, as in ${name}(${clip(alias)})`,
}));

export const placeOfQuery = error("MQ4619", (name: string) => ({
  text: `${name} is about the records of a data set, not the rows of a query`,
  hint: `select ${name}() in that query, with an AS name`,
}));

export const subqueryColumns = error("MQ4620", (count: number) => ({
  text: `this subquery selects ${count} columns, where one value is needed`,
  hint: "select just one; to match several, use EXISTS",
}));

export const unlikeColumns = error(
  "MQ4621",
  (operator: string, first: number, other: number) =>
    `the queries of ${operator} must select as many columns: the first has ${first}, and this one has ${other}`,
);

export const badDefault = error(
  "MQ4622",
  (name: string, type: string) => `the default of ${clip(name)} is no value of its type, ${type}`,
);

export const subqueryInFullJoin = error("MQ4623", () => ({
  text: "in the ON of a FULL JOIN, a subquery can name the fields of only one of its sides",
  hint: "write it as a LEFT JOIN, and add the other side's rows without a match by UNION ALL",
}));

export const comparedWithNull = warning("MQ4624", (operator: string) => ({
  text: `${operator} NULL is never true`,
  hint: `write IS ${operator === "=" ? "" : "NOT "}NULL`,
}));
