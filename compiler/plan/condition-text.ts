import { hexLiteral } from "../../runtime/wording.ts";
import type { Condition, Literal, Predicate } from "../ir/condition.ts";
import type { Operand } from "../ir/operand.ts";
import type { KeyBound } from "../ir/program.ts";
import { numberText, quoteText, textOf } from "../text/spelling.ts";

const MOST_LISTED = 8;

/** A condition as a person would write it, with long lists cut short. */
export function conditionText(condition: Condition, isNested = false): string {
  if (condition.kind === "not") return `NOT ${conditionText(condition.term, true)}`;
  if (!("terms" in condition)) return `${condition.operand.name} ${testText(condition)}`;
  const text = listed(condition.terms, ` ${condition.kind.toUpperCase()} `, (term) =>
    conditionText(term, true),
  );
  return isNested ? `(${text})` : text;
}

function testText(predicate: Predicate): string {
  const { operand } = predicate;
  switch (predicate.kind) {
    case "compare":
      return `${predicate.comparison} ${valueText(predicate.other, operand)}`;
    case "in":
      return `IN (${listed(predicate.values, ", ", (value) => valueText(value, operand))})`;
    case "like":
      return `LIKE ${quoteText(predicate.parts.map((part) => decode(part, operand)).join("%"))}`;
    case "acslike":
      return `ACSLIKE ${quoteText(predicate.mask)}`;
    case "bits":
      return `${predicate.test} B'${predicate.mask.toString(2).padStart(8, "0")}'`;
    default:
      return `IS ${predicate.kind.toUpperCase()}`;
  }
}

export function boundText({ operand, value }: KeyBound): string {
  return `${operand.name} = ${valueText(value, operand)}`;
}

function valueText(value: Operand | Literal, operand: Operand): string {
  switch (value.kind) {
    case "bytes": {
      const text = decode(value.bytes, operand).replace(/ +$/, "");
      const isHex = operand.type.kind === "text" && operand.type.isHex;
      if (!isHex && !/\p{C}|\uFFFD/u.test(text)) return quoteText(text);
      return hexLiteral(value.bytes);
    }
    case "number":
      return numberText(value.unscaled, value.scale);
    case "relative":
      return value.days === 0 ? "*" : `*${value.days > 0 ? "+" : ""}${value.days}`;
    default:
      return value.name;
  }
}

function decode(bytes: Uint8Array, { type }: Operand): string {
  return type.kind === "text" ? textOf(bytes, type.page) : "";
}

export function listed<Item>(
  items: readonly Item[],
  separator: string,
  show: (item: Item) => string,
): string {
  const more = items.length > MOST_LISTED ? [`... ${items.length - MOST_LISTED} more`] : [];
  return [...items.slice(0, MOST_LISTED).map(show), ...more].join(separator);
}
