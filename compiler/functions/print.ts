import { hexLiteral } from "../../runtime/core/wording.ts";
import type { Column, Expr, Literal } from "../ir/expr.ts";
import type { KeyBound } from "../ir/relation.ts";
import { numberText, quoteText, textOf } from "../text/spelling.ts";
import { unscaledOf } from "./literals.ts";
import { FUNCTIONS } from "./table.ts";

const MOST_LISTED = 8;

/** An expression as a person would write it, with long lists cut short. */
export function exprText(expr: Expr, nameOf = (column: Column) => column.name): string {
  const print = (part: Expr, isNested = true): string => {
    if (part.kind === "column") return nameOf(part);
    if (part.kind === "literal") return literalText(part);
    const { function: name, args } = part;
    const list = (some: readonly Expr[]) => listed(some, ", ", (arg) => print(arg, false));
    if (name === "TODAY") return relativeText(unscaledOf(args[0]));
    switch (FUNCTIONS[name].notation) {
      case "prefix":
        return `${name} ${print(args[0])}`;
      case "postfix":
        return `${print(args[0])} ${name}`;
      case "list":
        return `${print(args[0])} ${name} (${list(args.slice(1))})`;
      case "call":
        return `${name}(${list(args)})`;
      case "infix": {
        const text = listed(args, ` ${name} `, (arg) => print(arg));
        return isNested && (name === "AND" || name === "OR") ? `(${text})` : text;
      }
    }
  };
  return print(expr, false);
}

function literalText({ type, value }: Literal): string {
  if (typeof value === "bigint") return numberText(value, type.kind === "decimal" ? type.scale : 0);
  const text = type.kind === "text" && !type.isHex ? textOf(value, type.page) : "\0";
  return /\p{C}|\uFFFD/u.test(text) ? hexLiteral(value) : quoteText(text.replace(/ +$/, ""));
}

function relativeText(days: bigint): string {
  return days === 0n ? "*" : `*${days > 0n ? "+" : ""}${days}`;
}

export function listed<Item>(
  items: readonly Item[],
  separator: string,
  show: (item: Item) => string,
): string {
  const more = items.length > MOST_LISTED ? [`... ${items.length - MOST_LISTED} more`] : [];
  return [...items.slice(0, MOST_LISTED).map(show), ...more].join(separator);
}

export function boundText({ key, value }: KeyBound): string {
  return `${exprText(key)} = ${exprText(value)}`;
}
