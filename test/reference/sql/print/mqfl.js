// A query as MQFL text, with no more parentheses than it needs.
import { textOf } from "../interpreter/values.js";
import { caseParts, isText } from "../tree.js";

const [OR, AND, NOT, TEST, CONCAT, SUM, PRODUCT, SIGN, ATOM] = Array(9).keys();

const LEVELS = {
  ...{ OR, AND, NOT, "||": CONCAT, "*": PRODUCT, "/": PRODUCT, negate: SIGN },
  ...{ "+": SUM, "-": SUM, addDays: SUM, daysBetween: SUM, secondsBetween: SUM, interval: SUM },
  ...{ compare: TEST, isNull: TEST, IN: TEST, BETWEEN: TEST, inQuery: TEST },
  ...{ LIKE: TEST, ACSLIKE: TEST },
};

export const quoted = (text) => `'${text.replaceAll("'", "''")}'`;

function literalText({ value, type, written }) {
  if (written || value === null) return written ?? "NULL";
  const [text, word] = [textOf(value, type), type.kind.toUpperCase()];
  if (isText(type)) return quoted(text);
  if (word === "DOUBLE") return `CAST(${text} AS DOUBLE)`;
  return /DATE|TIME/.test(word) ? `${word} '${text}'` : text.toUpperCase();
}

/** The tests that can have NOT within them. `show` prints an operand. */
const TESTS = {
  isNull: ({ args: [a] }, show, not) => `${show(a)} IS ${not}NULL`,
  IN: ({ args: [a, ...list] }, show, not) =>
    `${show(a)} ${not}IN (${list.map((one) => show(one)).join(", ")})`,
  BETWEEN: ({ args: [a, low, high] }, show, not) =>
    `${show(a)} ${not}BETWEEN ${show(low)} AND ${show(high)}`,
  LIKE: ({ args: [a, b] }, show, not) => `${show(a)} ${not}LIKE ${show(b)}`,
  ACSLIKE: ({ args: [a, b] }, show, not) => `${show(a)} ${not}ACSLIKE ${show(b)}`,
  inQuery: ({ args: [a], query }, show, not) => `${show(a)} ${not}IN (${queryText(query)})`,
};

const infix = ({ op, sign = op, args: [a, b] }, show) =>
  `${show(a, LEVELS[op])} ${sign} ${show(b, LEVELS[op] + 1)}`;

const minus = (node, show) => infix({ ...node, sign: "-" }, show);

const terms = ({ op, args }, show) => args.map((one) => show(one, LEVELS[op] + 1)).join(` ${op} `);

const cast = ({ op, args, target }, show) => `${op}(${show(args[0], OR)} AS ${target})`;

const FORMS = {
  ...{ "+": infix, "-": infix, "*": infix, "/": infix, addDays: infix },
  ...{ daysBetween: minus, secondsBetween: minus, AND: terms, OR: terms },
  ...{ CAST: cast, TRY_CAST: cast, literal: literalText },
  parameter: ({ name }) => `:${name}`,
  column: ({ alias, name, written }) => written ?? `${alias}.${name}`,
  aggregate: ({ name, args: [a], isDistinct }, show) =>
    `${name}(${isDistinct ? "DISTINCT " : ""}${a ? show(a, OR) : "*"})`,
  // Dialects differ on whether || or + binds tighter.
  "||": ({ args: [a, b] }, show) => `${show(a, a.op === "||" ? CONCAT : SIGN)} || ${show(b, SIGN)}`,
  negate: ({ args }, show) => `- ${show(args[0], ATOM)}`,
  compare: ({ operator, args: [a, b] }, show) => `${show(a)} ${operator} ${show(b)}`,
  NOT: ({ args: [a], isInfix }, show) =>
    isInfix && TESTS[a.op] ? TESTS[a.op](a, show, "NOT ") : `NOT ${show(a, NOT)}`,
  exists: ({ query }) => `EXISTS (${queryText(query)})`,
  scalar: ({ query }) => `(${queryText(query)})`,
  interval: ({ args: [a, count], sign, unit, isQuoted }, show) =>
    `${show(a, SUM)} ${sign} INTERVAL ${isQuoted ? quoted(show(count)) : show(count)} ${unit}`,
  EXTRACT: ({ part, args }, show) => `EXTRACT(${part} FROM ${show(args[0])})`,
  POSITION: ({ args: [a, b] }, show) => `POSITION(${show(a)} IN ${show(b)})`,
  SUBSTRING: ({ args: [a, from, length] }, show) =>
    `SUBSTRING(${show(a)} FROM ${show(from)}${length ? ` FOR ${show(length)}` : ""})`,
  CASE(node, show) {
    const { subject, branches, otherwise } = caseParts(node);
    const whens = branches.map(([when, then]) => `WHEN ${show(when, OR)} THEN ${show(then, OR)}`);
    return words(
      "CASE",
      subject && show(subject),
      ...whens,
      otherwise && `ELSE ${show(otherwise, OR)}`,
      "END",
    );
  },
};

const call = ({ op, args }, show) => `${op}(${args.map((one) => show(one, OR)).join(", ")})`;

export const words = (...parts) => parts.filter(Boolean).join(" ");

/** `names` has the AS names that stand for some parts. */
function expressionText(node, least = OR, names = new Map()) {
  if (names.has(node)) return names.get(node);
  if (node.op === "key") return expressionText(node.args[0], least);
  const inner = node.op === "aggregate" ? undefined : names;
  const show = (one, level = CONCAT) => expressionText(one, level, inner);
  const text = (TESTS[node.op] ?? FORMS[node.op] ?? call)(node, show, "");
  return (LEVELS[node.op] ?? ATOM) < least ? `(${text})` : text;
}

const listText = ({ hasList, columns }) =>
  hasList && `(${columns.map(({ name }) => name).join(", ")})`;

function fromText(from) {
  const { join, left, right, on, table, name, query, alias, hasAs } = from;
  if (join === ",") return `${fromText(left)}, ${fromText(right)}`;
  if (join) return words(fromText(left), join, fromText(right), on && `ON ${expressionText(on)}`);
  const source = table?.source ?? name ?? `(${queryText(query)})`;
  return words(source, hasAs && "AS", alias, listText(from), table && `USING ${table.layout}`);
}

/** An item of GROUP BY or ORDER BY: by its position, its name, or its text. */
function referenceText({ items, columns, starred }, { index, way }) {
  if (index < starred) return expressionText(items[index]);
  if (way === "name" || starred > 0) return columns[index].name;
  const item = way === "text" && items[index];
  // A number would be a position, and a subquery's aliases would be there twice.
  const text = item && item.op !== "literal" && expressionText(item);
  return text && !text.includes("SELECT") ? text : String(index + 1);
}

function selectText(query) {
  const { items, columns, starred, from, where, grouping, having } = query;
  const list = items
    .map((item, at) => words(expressionText(item), !query.isUnnamed && `AS ${columns[at].name}`))
    .toSpliced(0, starred, ...(starred > 0 ? [query.star] : []));
  const keys = (grouping?.listed ?? []).map((one) =>
    one.index < 0 ? expressionText(one.key) : referenceText(query, one),
  );
  const names = new Map(
    query.hasNamesInHaving ? items.map((one, at) => [one, columns[at].name]) : [],
  );
  return words(
    ...["SELECT", query.isDistinct && "DISTINCT", query.isStarOnly ? "*" : list.join(", ")],
    `FROM ${fromText(from)}`,
    where && `WHERE ${expressionText(where)}`,
    keys.length > 0 && `GROUP BY ${keys.join(", ")}`,
    having && `HAVING ${expressionText(having, OR, names)}`,
  );
}

/** INTERSECT binds tighter than the others. */
function operationText({ operator, operands }) {
  const levelOf = (name) => (name ? Number(name === "INTERSECT") : 2);
  const texts = operands.map((operand, side) => {
    const hasClauses = operand.order.length > 0 || operand.limit !== undefined;
    const isBare = !hasClauses && levelOf(operand.operator) >= levelOf(operator) + side;
    return isBare ? queryText(operand) : `(${queryText(operand)})`;
  });
  return texts.join(` ${operator} `);
}

export function queryText(query) {
  const { named = [], operator, order, limit, offset } = query;
  const withs = named.map((one) => words(one.name, listText(one), `AS (${queryText(one.query)})`));
  const keys = order.map((key) =>
    words(
      key.hidden ? expressionText(key.hidden) : referenceText(query, key),
      key.direction,
      key.nulls && `NULLS ${key.nulls}`,
    ),
  );
  return words(
    withs.length > 0 && `WITH ${withs.join(", ")}`,
    operator ? operationText(query) : selectText(query),
    keys.length > 0 && `ORDER BY ${keys.join(", ")}`,
    limit !== undefined && `LIMIT ${limit}`,
    offset !== undefined && `OFFSET ${offset}`,
  );
}

export function declarationText({ name, declared, preset }) {
  const value = preset && (declared === "DOUBLE" ? String(preset.value) : literalText(preset));
  return `${words("DECLARE", name, declared, value && `DEFAULT ${value}`)};`;
}
