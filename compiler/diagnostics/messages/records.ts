import { error, note } from "../diagnostic.ts";
import { didYouMean } from "../did-you-mean.ts";
import { grouped } from "./syntax.ts";

const MOST_LISTED = 12;

export const unknownType = error(
  "MQ4701",
  (name: string, layout: string, types: readonly string[], meant?: string) => ({
    text: `${layout} has no record type ${name}`,
    hint:
      types.length === 0
        ? "types are declared in a map, by lines such as TYPE NAME WHEN condition; mqflc inspect DATA --using LAYOUT can write them"
        : (didYouMean(meant) ?? `its types are ${types.slice(0, MOST_LISTED).join(", ")}`),
  }),
);

export const typeOfQuery = error("MQ4702", () => ({
  text: "a WITH name has no record types",
  hint: "write TYPE beside the data set, inside the WITH",
}));

export const notATable = error("MQ4703", (name: string, table?: string) => ({
  text: `${name} is not a table`,
  hint: table
    ? `it is in one: write UNNEST(${table})`
    : "UNNEST takes a field with OCCURS, or a section with COUNT",
}));

export const unnestSubscripts = error("MQ4704", (name: string, outer?: string) =>
  outer
    ? { text: `${name} is inside the table ${outer}`, hint: `write UNNEST(${outer}) before this` }
    : { text: `${name} is one element, and not a table`, hint: "leave out its last subscript" },
);

export const unnestOfQuery = error("MQ4705", (name: string) => ({
  text: `${name} is a column of a query, and so no table`,
  hint: "write UNNEST inside that query, beside its data set",
}));

export const foreignUnnestCondition = error("MQ4706", () => ({
  text: "the ON of LEFT JOIN UNNEST can test only the table's own record, without a subquery",
  hint: "test anything else in WHERE",
}));

export const occurrenceOfNothing = error("MQ4707", () => ({
  text: "OCCURRENCE needs the alias of one UNNEST",
  hint: "write, for example, SELECT OCCURRENCE(I) FROM ORDERS, UNNEST(ITEM) AS I",
}));

export const computedKey = error("MQ4708", () => ({
  text: "FROMKEY and TOKEY take a field that the record holds, and not a computed one",
  hint: "test a computed field in WHERE",
}));

export const notWhole = error("MQ4709", (word: string, value: string) => ({
  text: `${word} takes a whole number, and ${value} is none`,
  hint: "give the field a BINARY, PACKED or ZONED type, or use CAST(value AS INTEGER)",
}));

export const needsItself = error("MQ4710", () => ({
  text: "this expression needs its own result",
  hint: "a section's place cannot come from its own fields, nor a record's type from a place that depends on it",
}));

export const unnestAsDataset = note(
  "MQ4712",
  (name: string) =>
    `${name} is read as a data set here; for a table's elements, write it after the table's own source, as in FROM ORDERS, ${name} WHERE ...`,
);

export const formulaTooLarge = error(
  "MQ4711",
  (depth: number, parts: number) =>
    `a map's expression may depend on ${depth} others in a row, and have ${grouped(parts)} parts with them`,
);
