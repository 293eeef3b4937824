import type { Message } from "../diagnostics/diagnostic.ts";
import type { Cursor } from "./cursor.ts";
import { atBoundary, atAnyBoundary } from "./keywords.ts";

interface ListOptions {
  readonly separator?: string;
  readonly limit?: { readonly count: number; readonly message: (count: number) => Message };
}

/** Parses a list of one or more items. After an item with an error, it goes on with the next. */
export function parseList<C extends Cursor, T>(
  cursor: C,
  parse: (cursor: C) => T,
  { separator = ",", limit }: ListOptions = {},
): T[] {
  const parseOne = () => parse(cursor);
  const canResume = resumesAt(cursor, [separator]);
  const list: T[] = [];
  let count = 0;
  do {
    if (count++ === limit?.count) cursor.passLimit(limit.message(limit.count));
    const parsed = cursor.attempt(parseOne, canResume);
    if (parsed !== undefined) list.push(parsed);
  } while (cursor.accept(separator));
  return list;
}

/** Resumes at a separator or closing parenthesis of this level, or at any clause. */
export function resumesAt(cursor: Cursor, separators: readonly string[]) {
  return (open: number): boolean => {
    const { key } = cursor.peek();
    return (open <= 0 && (key === ")" || separators.includes(key))) || atAnyBoundary(cursor);
  };
}

/** Parses one or more items in parentheses. Commas between them are optional. */
export function parseLooseList<T>(cursor: Cursor, parse: (cursor: Cursor) => T): T[] {
  cursor.expect("(");
  const list = [parse(cursor)];
  while (!cursor.accept(")")) {
    if (!cursor.accept(",") && atBoundary(cursor) && cursor.peek(1).key !== ")") cursor.expect(")");
    list.push(parse(cursor));
  }
  return list;
}
