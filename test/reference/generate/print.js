// A query as MQFL text.
import { isoText } from "../interpreter/dates.js";
import { hexOf } from "../interpreter/decode.js";
import { numberText } from "../interpreter/numbers.js";

const ALIASES = ["L", "R"];
const REVERSED = { "<": ">", ">": "<", "<=": ">=", ">=": "<=" };
const PRECEDENCE = { or: 1, and: 2 };

const quoted = (text) => `'${text.replaceAll("'", "''")}'`;

function literalText({ text, hex, number, date, days, isQuoted, isIso }) {
  if (text !== undefined) return quoted(text);
  if (hex) return `X'${hexOf(hex)}'`;
  if (number) return numberText(number);
  if (isIso) return quoted(isoText(date));
  const plain = String(date ?? `*${days > 0 ? "+" : ""}${days || ""}`);
  return isQuoted ? quoted(plain) : plain;
}

function operandText({ aggregate, of, side, field }) {
  if (aggregate) return `${aggregate}(${of ? operandText(of) : "*"})`;
  return `${ALIASES[side]}.${field.name}`;
}

function predicateText(predicate, not = "") {
  const { test, operator, other, literal, literals, pattern, mask, isReversed } = predicate;
  const [name, word] = [operandText(predicate.operand), test.toUpperCase()];
  if (isReversed) return `${literalText(literal)} ${REVERSED[operator] ?? operator} ${name}`;
  if (operator) return `${name} ${operator} ${other ? operandText(other) : literalText(literal)}`;
  if (literals) return `${name} ${not}IN (${literals.map(literalText).join(", ")})`;
  if (pattern) return `${name} ${not}${word} ${quoted(pattern)}`;
  if (mask) return `${name} ${word} B'${mask.toString(2).padStart(8, "0")}'`;
  return `${name} IS ${not}${word}`;
}

function conditionText(condition, outer = 0) {
  const { test, term, terms, isInfix } = condition;
  if (isInfix && /^(in|like|acslike|numeric|null)$/.test(term.test))
    return predicateText(term, "NOT ");
  if (term) return `NOT ${conditionText(term, Infinity)}`;
  if (!terms) return predicateText(condition);
  const text = terms
    .map((one) => conditionText(one, PRECEDENCE[test]))
    .join(` ${test.toUpperCase()} `);
  return PRECEDENCE[test] > outer ? text : `(${text})`;
}

function sourceText({ sources, join }, side) {
  const { datasets, layout } = sources[side];
  const names = datasets.length > 1 ? `(${datasets.join(" ")})` : datasets[0];
  return `${join?.nosort[side] ? "NOSORT " : ""}${names} AS ${ALIASES[side]}${layout ? ` USING ${layout}` : ""}`;
}

export const columnName = (index) => `COL${index + 1}`;

export function queryText(query) {
  const { columns, join, fromKey, toKey, where, groupBy, having, order, limit } = query;
  const items = columns.map((column, index) => `${operandText(column)} AS ${columnName(index)}`);
  const boundText = ({ operand, literal }) => `${operand.field.name} = ${literalText(literal)}`;
  const keyText = ({ operand, isDescending }) =>
    (operand.aggregate ? columnName(columns.indexOf(operand)) : operandText(operand)) +
    (isDescending ? " D" : "");
  const clauses = [
    `SELECT ${query.isStar ? "*" : items.join(", ")}`,
    `FROM ${sourceText(query, 0)}`,
    join && `${join.kind} JOIN ${sourceText(query, 1)}`,
    join && `ON ${join.on.map(([a, b]) => `${a.field.name} = ${b.field.name}`).join(" AND ")}`,
    fromKey && `FROMKEY ${boundText(fromKey)}`,
    toKey && `TOKEY ${boundText(toKey)}`,
    where && `WHERE ${conditionText(where)}`,
    groupBy?.length > 0 && `GROUP BY ${groupBy.map(operandText).join(", ")}`,
    having && `HAVING ${conditionText(having)}`,
    order && `ORDER ${query.isDistinct ? "DISTINCT " : ""}BY ${order.map(keyText).join(", ")}`,
    limit !== undefined && `LIMIT ${limit}`,
    `CREATE ${query.stored?.datasets[0] ?? "'rows.jsonl'"};`,
  ];
  return clauses.filter(Boolean).join("\n  ");
}
