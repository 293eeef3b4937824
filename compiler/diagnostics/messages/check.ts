import { codePoint } from "../../../runtime/core/wording.ts";
import { error, note, warning } from "../diagnostic.ts";
import { didYouMean } from "../did-you-mean.ts";
import { clip, grouped } from "./syntax.ts";

export const DECLARE_DATE_HINT =
  "if the field holds dates, say so in a map: INCLUDE its layout, and add a line FIELD DATE=pattern";

/** Hints for syntax from other SQL dialects that MQFL reads as a field's name. */
const OTHER_SQL_HINTS: readonly (readonly [RegExp, string])[] = [
  [/^(?:TODAY|SYSDATE|CURRENT-DATE)$/, "today is written *, and five days ago *-5"],
  [
    /^(?:CURRENT_TIME(?:STAMP)?|NOW)$/,
    "a job knows only its day, which is written *; declare a TIMESTAMP parameter for more",
  ],
  [/^\d+E-?\d+$/, "a number has no exponent: write all its digits, or CAST('1E3' AS DOUBLE)"],
  [/^\d{4}-\d\d-\d\d$/, "put the date in single quotes"],
];

// Names

export const unknownField = error("MQ4001", (name: string, layouts: string[], meant?: string) => ({
  text: `there is no field ${clip(name)} in ${layouts.join(" or ")}`,
  hint:
    OTHER_SQL_HINTS.find(([habit]) => habit.test(name))?.[1] ??
    didYouMean(meant) ??
    "mqflc layout lists the fields; text goes in single quotes, and WHERE cannot use AS names",
}));

export const notSelectedInside = error("MQ4021", (name: string, meant?: string) => ({
  text: `the query that is read here selects no ${clip(name)}`,
  hint:
    didYouMean(meant) ??
    "add it to that query's select list; after a UNION, the first query names the columns",
}));

export const ambiguous = error(
  "MQ4002",
  (name: string, some: readonly string[], count: number, needsAliases: boolean) => ({
    text: `${clip(name)} is ambiguous: it fits ${count} fields, ${some.join(", ")}${count > some.length ? " and more" : ""}`,
    hint: needsAliases
      ? "give each source an alias with AS, and write ALIAS.NAME"
      : new Set(some).size > 1
        ? "write the one you mean"
        : "the layout declares the name more than once; rename one of them there",
  }),
);

export const inOtherSource = error("MQ4003", (name: string) => ({
  text: `${clip(name)} is not a field of the first source`,
  hint: "FROMKEY and TOKEY name the first source; test the others in WHERE",
}));

export const subscriptCount = error("MQ4004", (name: string, count: number, table?: string) => ({
  text:
    count === 0
      ? `${name} is not in a table, so it takes no subscript`
      : `${name} needs ${count === 1 ? "one subscript" : `${count} subscripts`}, as in ${name}(${"1,".repeat(count - 1)}1)`,
  hint: table && `for a row of each element, add UNNEST(${table}) to FROM, after a comma`,
}));

export const subscriptRange = error(
  "MQ4005",
  (subscript: number, max: number) => `subscript ${subscript} is not in the range 1 to ${max}`,
);

export const conditionAsField = error("MQ4006", (name: string) => ({
  text: `${name} is a condition, not a field`,
  hint: `use it alone, as in WHERE ${name}`,
}));

export const fieldAsCondition = error("MQ4007", (name: string) => ({
  text: `${name} is a field, not a condition`,
  hint: "compare it with something",
}));

export const unplacedBit = error("MQ4013", (name: string, field: string) => ({
  text: `the layout does not say which byte of ${field} has the bit ${name}`,
  hint: `the masks after ${field} start over; give each byte a DS of its own, or name the bit in a map, as in NAME BIT X'0080' OF ${field}`,
}));

export const notAGroup = error(
  "MQ4008",
  (name: string) => `${name} is neither an alias nor a group, so .* cannot follow it`,
);

export const sameAlias = error(
  "MQ4009",
  (alias: string) => `two sources have the alias ${clip(alias)}`,
);

export const outsideJoin = error("MQ4010", (name: string) => ({
  text: `${clip(name)} is not a field of the sources that this ON joins`,
  hint: "test it in WHERE, or in the ON of a later join; a comma joins after every JOIN",
}));

export const missingComma = error("MQ4022", (name: string) => ({
  text: `${clip(name)} is a field, and has no comma before it`,
  hint: "put a comma before it to select it, or AS to give its name to the item before",
}));

export const hyphenInName = error("MQ4014", (name: string, subtraction: string) => ({
  text: `there is no field ${clip(name)}`,
  hint: `names hold hyphens; to subtract, write ${subtraction}`,
}));

export const tooFarOut = error("MQ4015", (name: string) => ({
  text: `${clip(name)} is a field of a query that is not directly around this one`,
  hint: "a subquery may name the fields of just one query around it; join that source in, or use WITH",
}));

export const tooManyNames = error(
  "MQ4016",
  (names: number, columns: number) =>
    `this list has ${names} names, and its query selects ${columns}`,
);

export const declaredTwice = error("MQ4017", (name: string) => `${clip(name)} is declared twice`);

export const unknownParameter = error("MQ4018", (name: string, meant?: string) => ({
  text: `there is no parameter ${clip(name)}`,
  hint:
    didYouMean(meant && `:${meant}`) ??
    `declare it before the first statement, as in DECLARE ${clip(name)} INTEGER;`,
}));

export const keyOfQuery = error("MQ4019", () => ({
  text: "FROMKEY and TOKEY need a data set as the first source, not a query",
  hint: "move them into that query, or use WHERE",
}));

export const noSuchPlace = error("MQ4020", (count: number) => ({
  text: `a number here is the place of a selected column, from 1 to ${count}`,
}));

export const unknownColumn = error("MQ4011", (name: string, meant?: string) => ({
  text: `${clip(name)} is not a selected column`,
  hint: didYouMean(meant) ?? "add it to the select list",
}));

export const ambiguousColumn = error("MQ4012", (name: string) => ({
  text: `${clip(name)} is ambiguous: it fits more than one selected column`,
  hint: "give the columns names of their own with AS",
}));

// Types and literals

export const mismatch = error("MQ4101", (one: string, other: string, hint?: string) => ({
  text: `cannot compare ${one} with ${other}`,
  hint,
}));

export const needsText = error(
  "MQ4102",
  (test: string, operand: string) => `${test} needs a character field, not ${operand}`,
);

export const needsNumbers = error(
  "MQ4103",
  (name: string, operand: string, isCondition: boolean) => ({
    text: `${name} needs a numeric field, not ${operand}`,
    hint: isCondition
      ? "to count where it is true, write SUM(CASE WHEN ... THEN 1 ELSE 0 END)"
      : undefined,
  }),
);

export const notInPage = error("MQ4104", (character: string, page: string) => ({
  text: `code page ${page} has no ${/[\p{C}\p{Z}]/u.test(character) ? "" : `${character} `}(${codePoint(character)})`,
  hint: "if the data is in another code page, name it with --codepage or in the catalog",
}));

export const tooLong = warning(
  "MQ4105",
  (length: number, name: string, available: number, isHex: boolean) => ({
    text: `this literal can never match: it needs ${length} bytes, and ${name} has ${available}`,
    hint: isHex ? "a HEX field is compared with a hex literal, such as X'0A'" : undefined,
  }),
);

export const notADate = error("MQ4106", (name: string, meant?: number) => ({
  text: `${name} is a date, and this is not one`,
  hint: meant
    ? `dates are written yyyyddd: did you mean ${meant}?`
    : "write yyyyddd (2009020), '2009-01-20', a relative date such as *-5, or 0 for no date",
}));

export const noSuchDay = error("MQ4107", (date: string) => `the calendar has no ${date}`);

export const badBitMask = error("MQ4108", (bits?: string) => ({
  text: "a mask is one byte",
  hint: didYouMean(bits && `B'${bits}'`) ?? "write B'10000000' or X'80'",
}));

export const alwaysNumeric = error(
  "MQ4109",
  (name: string, storage: string) =>
    `IS NUMERIC cannot test ${name}: it is ${storage}, so any bytes would pass`,
);

export const neverNull = error("MQ4110", (operand: string, kind: string) => ({
  text: `${operand} can never be NULL`,
  hint:
    kind === "text"
      ? "to find blank text, compare it with ''"
      : "to find empty values, compare it with 0",
}));

export const crowdedDoubleStar = error("MQ4111", () => ({
  text: "** must be a whole qualifier of the mask",
  hint: "for any ending and any further qualifiers, write SYS*.**",
}));

export const emptyQualifier = error("MQ4112", () => ({
  text: "this mask has an empty qualifier",
  hint: "write * for one qualifier, or ** for any number of them",
}));

export const unverifiedMask = error("MQ4113", () => ({
  text: "! and | are refused in a mask, since their meaning on the host is unverified",
  hint: "join several ACSLIKE tests with OR or AND NOT",
}));

// Grouping and ordering

export const aggregateInWhere = error("MQ4201", (name: string, clause: string = "WHERE") => ({
  text: `${clause} tests single records, so it cannot use ${clip(name)}`,
  hint: "test aggregates with HAVING",
}));

export const nestedAggregate = error("MQ4202", () => ({
  text: "an aggregate cannot be inside another",
  hint: "select the inner one in a query of its own, and read that with FROM (SELECT ...)",
}));

export const groupedStar = error("MQ4203", () => ({
  text: "SELECT * cannot be used with GROUP BY or HAVING",
  hint: "select the fields to group by, and the aggregates",
}));

export const ignoredGroupKey = warning("MQ4204", (name: string) => ({
  text: `GROUP BY ignores ${name}, which is not selected: rows are grouped by the selected fields`,
  hint: `select ${name} to group by it`,
}));

export const outerAggregate = error("MQ4205", (name: string) => ({
  text: `${clip(name)} has only fields of the query around this one`,
  hint: "select it in a query of its own, and read that with WITH",
}));

export const groupedByAggregate = error(
  "MQ4206",
  (name: string) => `GROUP BY cannot name ${clip(name)}, which is an aggregate`,
);

export const notGrouped = error("MQ4207", (name: string, clause: string) => ({
  text: `${clause} cannot ${clause === "HAVING" ? "test" : "use"} ${clip(name)}, since the rows are not grouped by it`,
  hint:
    clause === "HAVING"
      ? "select it, put it in an aggregate, or test it in WHERE"
      : "add it to GROUP BY, or put it in an aggregate",
}));

export const unselectedSortKey = error("MQ4208", (name: string) => ({
  text: `ORDER BY names ${clip(name)}, which SELECT DISTINCT does not select`,
  hint: "add it to the select list",
}));

export const storedAggregate = error("MQ4209", (name: string) => ({
  text: `${clip(name)} is a stored column here, so the rows would be grouped by it`,
  hint: `to add it up, write SUM("${clip(name)}"); to group by it, write "${clip(name)}"`,
}));

// Output

export const dumpOfJoin = error("MQ4301", () => ({
  text: "*DUMP shows the records of one source, so it cannot be used with JOIN, DISTINCT or a query as the source",
  hint: "CREATE those rows, and dump them in a second statement",
}));

export const noColumns = error("MQ4302", (named?: string) =>
  named === undefined
    ? "* selects nothing, since there is only FILLER"
    : {
        text: "* selects nothing, since it leaves out unnamed fields, redefinitions and later records",
        hint: `name what you want, as in SELECT ${named}`,
      },
);

export const contradiction = error("MQ4303", (option: string, other: string, hint?: string) => ({
  text: `${clip(option)} contradicts ${clip(other)}`,
  hint,
}));

export const blockTooSmall = error("MQ4304", (blockSize: number, width: number) => ({
  text: `a block of ${blockSize} bytes cannot hold the widest possible line, which has ${width}`,
  hint: `use a block size of ${width} or more`,
}));

export const valueInHeader = error("MQ4305", (name: string) => ({
  text: `${clip(name)} has no value in <HEADER>, which is written before any row is read`,
  hint: "use it in <DETAIL>, <BREAK> or <FOOTER>",
}));

export const averageOfAverages = error("MQ4306", (name: string) => ({
  text: `${name} is known only for each row's group, and such averages cannot be combined`,
  hint: `for the plain mean of the rows, write {AVG(${name})}`,
}));

export const nameFromNonText = error("MQ4307", (name: string, form: string) => ({
  text: `:${form} needs characters, which ${clip(name)} is not`,
  hint: `leave out :${form}, or make it a CHAR field in a map`,
}));

export const dumpInQuery = error("MQ4309", () => ({
  text: "*DUMP is a form of output, so only a whole statement can select it",
  hint: "write * here",
}));

export const nestedFormat = error("MQ4393", () => ({
  text: "--nested writes only JSON Lines or Parquet",
  hint: "add --format jsonl or --format parquet",
}));

export const cannotNest = error("MQ4394", (what: string) => ({
  text: `--nested keeps the shape of whole records, so it cannot be used with ${what}`,
  hint: "it takes SELECT * from one data set, with WHERE, ORDER BY and LIMIT",
}));

export const nestedLibrary = error("MQ4395", () => ({
  text: "--nested cannot be used for a library, whose rows are flat",
  hint: "compile a job, whose name does not end in .mjs",
}));

export const nestedTooDeep = error("MQ4396", (limit: number) => ({
  text: `groups, tables and child types nest more than ${limit} deep here, which is the limit of --nested`,
  hint: "leave out --nested, or select a type further down with TYPE",
}));

export const sparedTarget = error("MQ4308", (text: string, hint?: string) => ({ text, hint }));

// Data that fits the query badly

export const nulPadding = warning("MQ4401", (name: string) => ({
  text: `${name} is padded with X'00' in this data, and X'00' does not equal a blank`,
  hint: 'compile with --nuls blank, or put "nuls": "blank" in the catalog',
}));

export const binaryInText = warning("MQ4402", (operand: string) => ({
  text: `${operand} is read from a TEXT file, and a text transfer has probably damaged it`,
  hint: "transfer the data set again in binary",
}));

export const pastRecordEnd = warning(
  "MQ4403",
  (name: string, end: number, lrecl: number, others: number) => ({
    text: `${name} ends at byte ${end}, past the end of the ${lrecl}-byte record${others > 0 ? `, as ${others === 1 ? "does one more field" : `do ${others} more fields`}` : ""}`,
    hint: "check the record length, and that this is the right layout",
  }),
);

export const codeNotMask = note("MQ4404", (name: string, field: string) => ({
  text: `${name} is true only when ${field} equals it, since the EQUs after ${field} are not distinct bits`,
  hint: `if it is a mask, test it with ${field} ON and its value`,
}));

// --strict, and limits

export const extension = error(
  "MQ4501",
  (feature: string) => `${feature} is an extension to IBM's language, which --strict refuses`,
);

export const tooManyColumns = error("MQ4502", (count: number, limit: number) => ({
  text: `this selects ${grouped(count)} columns, past the limit of ${grouped(limit)}`,
  hint: "name the fields that you need",
}));

export const recordTooLong = error(
  "MQ4503",
  (length: number) =>
    `the output record would have ${grouped(length)} bytes, past the limit of 16 MiB`,
);

export const blockTooLarge = error("MQ4504", () => "this block size passes the limit of 16 MiB");

export const literalsTooLarge = error("MQ4505", (mebibytes: number) => ({
  text: `padded to the length of their fields, the statement's literals pass the limit of ${mebibytes} MiB`,
  hint: "compare a shorter field",
}));

export const tooDeep = error("MQ4506", (limit: number) => ({
  text: `this expression takes more than ${grouped(limit)} steps, each on the result of the one before`,
  hint: "group its terms with parentheses",
}));
export * from "./expressions.ts";
export * from "./records.ts";
