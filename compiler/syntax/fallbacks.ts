// A field's name wins over a keyword or a function, and only the checker knows the fields.

import type { Cursor } from "./cursor.ts";
import { isDigits, type Token } from "./lexer.ts";
import { MAX_LITERAL_DIGITS } from "./limits.ts";
import { AGGREGATE_FUNCTIONS, type Expression, type NumberLiteral } from "./tree.ts";

/** What the field that comes next would mean if there were no such field. It takes no token. */
export function fallbackAt(cursor: Cursor): Expression | undefined {
  const first = cursor.peek();
  if (first.kind !== "word") return undefined;
  if (cursor.peek(1).key === "(") return callAt(cursor);
  const { key: name } = first;
  if (name === "CURRENT_DATE") return { kind: "relative", days: 0, span: cursor.spanOf(first) };
  if (name !== "NULL" && name !== "TRUE" && name !== "FALSE") return undefined;
  return { kind: "keyword", name, span: cursor.spanOf(first) };
}

/** The tokens in the parentheses after the next word, if they can be read as subscripts. */
export function subscriptsAt(cursor: Cursor): Token[] | undefined {
  const inside: Token[] = [];
  for (let distance = 2; ; distance++) {
    const token = cursor.peek(distance);
    if (token.key === ")" && inside.length > 0) return inside;
    if (!isDigits(token) && token.key !== ",") return undefined;
    inside.push(token);
  }
}

function callAt(cursor: Cursor): Expression | undefined {
  const inside = subscriptsAt(cursor);
  const isArguments = inside?.every(
    ({ key }, index) => (key === ",") === (index % 2 === 1) && key.length <= MAX_LITERAL_DIGITS,
  );
  if (!inside || !isArguments) return undefined;
  const args = inside.filter(isDigits).map((token): NumberLiteral => {
    return { kind: "number", unscaled: BigInt(token.key), scale: 0, span: cursor.spanOf(token) };
  });
  const { key, start } = cursor.peek();
  const span = cursor.spanOf({ start, end: cursor.peek(inside.length + 2).end });
  const aggregate = AGGREGATE_FUNCTIONS.find((name) => name === key);
  if (!aggregate) return { kind: "call", name: key, args, span };
  if (args.length > 1) return undefined;
  const written = `${key}(${inside[0].key})`;
  return {
    kind: "aggregate",
    function: aggregate,
    argument: args[0],
    distinct: false,
    written,
    span,
  };
}
