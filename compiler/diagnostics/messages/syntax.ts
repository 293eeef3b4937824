import { codePoint } from "../../../runtime/core/wording.ts";
import { error, warning } from "../diagnostic.ts";

export const BRACE_HINT = "write {{ for a brace of the template's own";

/** Keeps a message short, however long the user's text is. */
export function clip(text: string): string {
  return text.length > 60 ? `${text.slice(0, 57)}..` : text;
}

function describeToken(text: string): string {
  if (text === "") return "nothing more";
  if (/^[^ -~\p{L}]$/u.test(text)) return `the character ${codePoint(text)}`;
  return /^[^\w\s]{1,2}$/.test(text) ? `"${text}"` : clip(text);
}

export const expected = error("MQ1101", (what: string, found: string, hint?: string) => ({
  text: `expected ${what}, but found ${describeToken(found)}`,
  hint,
}));

export const unclosedQuote = error("MQ1102", () => ({
  text: "this quote is not closed on its line",
  hint: "a quote inside text is written twice, as in 'O''HARA'",
}));

export const unclosedComment = error("MQ1103", () => "this comment has no closing */");

export const badQuotedName = error("MQ1104", () => ({
  text: "a quoted name cannot be blank or hold control characters",
  hint: "text goes in single quotes",
}));

export const badPath = error("MQ1105", () => "a path cannot be empty or hold a NUL character");

export const badHex = error(
  "MQ1106",
  () => "a hex literal is one or more of the digits 0-9 and A-F",
);

export const badBits = error("MQ1107", () => "a byte literal is eight bits, as in B'10000000'");

export const oddHex = warning(
  "MQ1108",
  (even: string) => `this hex literal has an odd number of digits, and is read as X'${clip(even)}'`,
);

export const tooManyDays = error("MQ1109", () => "a relative date is at most 9999 days from today");

export const givenTwice = error("MQ1110", (clause: string) => ({
  text: `${clause} is given twice`,
  hint: clause === "WHERE" || clause === "HAVING" ? "join the conditions with AND" : undefined,
}));

export const misplacedJoin = error("MQ1111", () => ({
  text: "a JOIN cannot follow a clause",
  hint: "put every JOIN right after FROM and its source, before WHERE and the other clauses",
}));

export const noDistinct = error("MQ1112", () => ({
  text: "DISTINCT cannot be used in a template or a format option",
  hint: "select the aggregate, name it with AS, and use that name here",
}));

export const badDateOption = error("MQ1113", () => ({
  text: "this is not a date format",
  hint:
    "use YYYYDDD, DD/MM/YYYY, MM/DD/YYYY or YYYY/MM/DD with any punctuation, " +
    "194001.BLANKS or 194001.AST",
}));

export const templateOnSameLine = error(
  "MQ1114",
  () => "a template starts on the line after FORMAT FOLLOWS",
);

export const noTemplate = error("MQ1115", () => "no template follows FORMAT FOLLOWS");

export const unclosedBrace = error("MQ1116", () => ({
  text: "this brace is not closed",
  hint: BRACE_HINT,
}));

export const notATag = warning("MQ1117", (meant: string) => ({
  text: "this line is not a tag, and will be written as it is",
  hint: `did you mean <${meant}${meant === "BREAK" ? " column" : ""}>?`,
}));

export const unsupported = error("MQ1119", (form: string, hint: string) => ({
  text: `${form} is not supported`,
  hint,
}));

export const tooDeep = error(
  "MQ1120",
  (limit: number) => `nesting passes the limit of ${limit} levels`,
);

export const tooManyValues = error("MQ1121", (limit: number) => ({
  text: `this IN list passes the limit of ${grouped(limit)} values`,
  hint: "put the values in a data set, and JOIN it",
}));

export const tooManyItems = error(
  "MQ1122",
  (limit: number) => `the select list passes the limit of ${grouped(limit)} columns`,
);

export const tooManyDigits = error(
  "MQ1123",
  (limit: number) => `this number passes the limit of ${limit} digits`,
);

export const tooManyErrors = error("MQ1124", (limit: number) => ({
  text: `reading stopped here, at the limit of ${grouped(limit)} syntax errors`,
  hint: "check that this file is a query",
}));

export const tooManySources = error("MQ1125", (limit: number) => ({
  text: `this statement passes the limit of ${limit} sources`,
  hint: "a list such as (A B C) counts as one; or CREATE a part, and read it in a second statement",
}));

export const badSize = error(
  "MQ1126",
  (what: string, least: number, most: number) =>
    `${what} must be from ${least} to ${grouped(most)}`,
);

export const clauseBeforeSetOperator = error("MQ1127", (clause: string, operator: string) => ({
  text: `${clause} cannot come before ${operator}`,
  hint: "after the last SELECT, it applies to the whole; to sort or limit one SELECT, put that in parentheses",
}));

export const outputInSubquery = error("MQ1128", (clause: string) => ({
  text: `${clause} cannot be used in parentheses`,
  hint: "it applies to the whole statement, so put it at the end",
}));

export const lateDeclaration = error("MQ1129", () => ({
  text: "DECLARE cannot follow a statement",
  hint: "declare every parameter before the first statement",
}));

export function grouped(count: number): string {
  return count.toLocaleString("en-US");
}
