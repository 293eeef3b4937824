import { hexLiteral } from "../../runtime/core/wording.ts";
import { exact } from "../../runtime/values/numbers/exact.ts";
import { timestampText, timeText } from "../../runtime/values/times.ts";
import type { Column, Expr, Literal } from "../ir/expr.ts";
import type { KeyBound } from "../ir/relation.ts";
import { numberText, quoteText, textOf } from "../text/spelling.ts";
import { FUNCTIONS } from "./table.ts";
import { scaleOf } from "./typing.ts";

const MOST_LISTED = 8;
const MOST_CHARACTERS = 400;
/** Parts that are shared can make an expression far longer than its query. */
const MOST_PARTS = 300;

const PRECEDENCE = [["OR"], ["AND"], [], ["||"], ["+", "-"], ["*", "/"]];
const OF_TESTS = 2;

/** An expression as a person would write it, with long lists cut short. */
export function exprText(expr: Expr, nameOf = (column: Column) => column.name): string {
  let parts = 0;
  /** A part is put in parentheses unless it binds more tightly than `outer`. */
  const print = (part: Expr, outer = -1): string => {
    if (part.kind === "column") return nameOf(part);
    if (part.kind === "literal") return literalText(part);
    if (part.kind === "parameter") return `:${part.name}`;
    if (part.kind === "subquery") return part.written;
    if (++parts > MOST_PARTS) return "...";
    const { function: name, args } = part;
    const { notation } = FUNCTIONS[name];
    const list = (some: readonly Expr[]) => listed(some, ", ", (arg) => print(arg));
    switch (notation) {
      case undefined:
        return `${name}(${list(args)})`;
      case "prefix":
        return `${name} ${print(args[0], OF_TESTS - 1)}`;
      case "postfix":
        return `${print(args[0], OF_TESTS)} ${name}`;
      case "list":
        return `${print(args[0], OF_TESTS)} ${name} (${list(args.slice(1))})`;
      case "infix": {
        const found = PRECEDENCE.findIndex((names) => names.includes(name));
        const own = found < 0 ? OF_TESTS : found;
        const innerOf = (arg: Expr) =>
          own > OF_TESTS && arg === args[0] ? own - 1 : Math.max(own, 1);
        const text = listed(args, ` ${name} `, (arg) => print(arg, innerOf(arg)));
        return own <= outer ? `(${text})` : text;
      }
      default:
        return notation(
          args.map((arg) => print(arg, name === "CONVERT" ? outer : -1)),
          part,
        );
    }
  };
  return print(expr);
}

/** An expression for a comment or a message, cut short if it is long. */
export function shortText(expr: Expr): string {
  const text = exprText(expr);
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}...` : text;
}

function literalText({ type, value }: Literal): string {
  if (typeof value !== "bigint") {
    const text = type.kind === "text" && !type.isHex ? textOf(value, type.page) : "\0";
    return /\p{C}|\uFFFD/u.test(text)
      ? hexLiteral(value)
      : quoteText(text.replace(/(?<=.) +$/, ""));
  }
  if (type.kind === "boolean") return value ? "TRUE" : "FALSE";
  if (type.kind === "time") return `TIME '${timeText(Number(value), type.scale)}'`;
  if (type.kind === "timestamp") return `TIMESTAMP '${timestampText(exact(value), type.scale)}'`;
  return numberText(value, scaleOf(type));
}

export function listed<Item>(
  items: readonly Item[],
  separator: string,
  show: (item: Item) => string,
): string {
  const more = items.length > MOST_LISTED ? [`... ${items.length - MOST_LISTED} more`] : [];
  return [...items.slice(0, MOST_LISTED).map((item) => show(item)), ...more].join(separator);
}

export function boundText({ key, value }: KeyBound): string {
  return `${exprText(key)} = ${exprText(value)}`;
}
