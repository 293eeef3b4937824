// What the parser's tests share. It needs no checker.
import * as assert from "uvu/assert";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { parseQuery } from "../../compiler/syntax/parse.ts";

export function parse(text) {
  const diagnostics = new Diagnostics();
  const result = parseQuery({ name: "q.sql", text }, diagnostics);
  return { result, diagnostics: diagnostics.all };
}

/** The tree of a text that must draw no diagnostic. */
export function treeOf(text) {
  const { result, diagnostics } = parse(text);
  assert.equal(
    diagnostics.map((diagnostic) => diagnostic.text),
    [],
    text,
  );
  return result;
}

export const textOf = ({ span }) => span.file.text.slice(span.start, span.end);

const words = (...parts) => parts.flat(Infinity).filter(Boolean).join(" ");
const group = (...parts) => `(${words(parts)})`;
const names = (columns) => columns && `[${columns.map(({ name }) => name)}]`;

export function showType({ name, digits, scale, length }) {
  return [name, digits, scale, length].filter((part) => part !== undefined).join(":");
}

const EXPRESSIONS = {
  field: ({ written, orElse }) => (orElse ? `${written}?${show(orElse)}` : written),
  aggregate: (node) =>
    group(node.function, node.distinct && "distinct", show(node.argument) ?? "rows"),
  text: ({ text }) => `'${text}'`,
  bytes: ({ written }) => written,
  number: ({ unscaled, scale }) => (scale ? `${unscaled}e-${scale}` : `${unscaled}`),
  relative: ({ days }) => `today${days || ""}`,
  typed: ({ type, text }) => `${type}'${text}'`,
  keyword: ({ name }) => name.toLowerCase(),
  parameter: ({ name }) => `:${name}`,
  interval: ({ count, unit }) => group(unit, show(count)),
  operation: ({ operator, operands }) => group(operator, operands.map(show)),
  chain: ({ first, rest }) =>
    `[${words(
      show(first),
      rest.map(({ operator, operand }) => [operator, show(operand)]),
    )}]`,
  call: ({ name, args }) => group(name, args.map(show)),
  case: ({ subject, branches, otherwise }) =>
    group(
      "case",
      show(subject),
      branches.map(({ when, then }) => `${show(when)}=>${show(then)}`),
      show(otherwise),
    ),
  cast: ({ operand, type, isLenient }) =>
    group(isLenient ? "try" : "cast", show(operand), showType(type)),
  subquery: ({ test, operand, query }) => group(test, show(operand), showQuery(query)),
};

/** An expression on one line, with every operation in parentheses and every chain in brackets. */
export function show(expression) {
  return expression && EXPRESSIONS[expression.kind](expression);
}

export function showFrom(from) {
  if (from.kind === "join")
    return group(from.type, showFrom(from.left), showFrom(from.right), show(from.on));
  const table = from.query
    ? showQuery(from.query)
    : from.names.map(({ name }) => name.name).join("+");
  return `${table}${from.alias ? `@${from.alias.name}` : ""}${names(from.columns) ?? ""}`;
}

function showSelect({ distinct, select, from, where, groupBy, having }) {
  const showItem = ({ item, alias, of }) =>
    item ? words(show(item), alias && `as ${alias}`) : `${of?.written ?? ""}*`;
  return [
    distinct && "distinct",
    select.items?.map(showItem) ?? select.kind,
    ["from", showFrom(from)],
    where && ["where", show(where)],
    groupBy && ["group", groupBy.items.map(show)],
    having && ["having", show(having.condition)],
  ];
}

/** A query on one line, in braces. */
export function showQuery(query) {
  const showKey = ({ item, descending, nulls }) => [show(item), descending && "desc", nulls];
  return `{${words(
    query.with?.map(
      ({ name, columns, query }) => `${name}${names(columns) ?? ""}=${showQuery(query)}`,
    ),
    query.kind === "set" ? [query.operator, query.operands.map(showQuery)] : showSelect(query),
    query.orderBy && ["order", query.orderBy.keys.map(showKey)],
    query.limit !== undefined && `limit ${query.limit}`,
    query.offset !== undefined && `offset ${query.offset}`,
  )}}`;
}

/** Takes lines of `text -> expected`, and compares each with what `read` makes of its text. */
export function assertEach(read, lines) {
  for (const line of lines.trim().split("\n")) {
    const [text, expected] = line.split(" -> ").map((part) => part.trim());
    assert.is(read(text), expected, text);
  }
}
