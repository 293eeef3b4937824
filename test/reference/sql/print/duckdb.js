// Tables and queries in DuckDB's SQL.
import { typeOfAll } from "../tree.js";
import {
  aggregateText,
  operationText,
  padless,
  shown,
  sortable,
  typeText,
  valueText,
} from "./duckdb-expressions.js";
import { words } from "./mqfl.js";

const namesOf = (columns) => columns.map(({ name }) => `"${name}"`).join(", ");

const typed = (sql, type) => `CAST(${sql} AS ${typeText(type)})`;

/** `aggregates` collects those of a grouped query, which are computed one level down. */
function expressionText(node, aggregates) {
  const { op, args, type, query } = node;
  if (op === "literal" || op === "parameter") return valueText(node.value, type);
  if (op === "column" || op === "key") return `${node.alias}."${node.name}"`;
  const values = args.map((one) => expressionText(one, aggregates));
  if (op === "aggregate") return aggregates(typed(aggregateText(node, values[0]), type));
  if (op === "exists") return `(EXISTS (${queryText(query)}))`;
  if (op === "scalar") return `(${queryText(query)})`;
  if (op === "inQuery") {
    // Left to itself, DuckDB may round the operand to the scale of a correlated subquery.
    const common = typeOfAll([args[0], ...query.columns]);
    const list = `SELECT ${typed("V0", common)} FROM (${queryText(query)})`;
    return `(${typed(padless(values[0], common), common)} IN (${list}))`;
  }
  const sql = operationText(node, values);
  return type.kind === "number" ? typed(sql, type) : `(${sql})`;
}

/** A WITH query is written at each use: DuckDB cannot FULL JOIN one in a correlated subquery. */
function fromText({ join, left, right, on, table, query, alias, columns }) {
  if (join === ",") return `(${fromText(left)} CROSS JOIN ${fromText(right)})`;
  if (join)
    return `(${words(fromText(left), join, fromText(right), on && `ON ${expressionText(on)}`)})`;
  if (table) return `${table.name} AS ${alias}`;
  return `(${queryText(query)}) AS ${alias} (${namesOf(columns)})`;
}

/** Gives the columns as V0, V1 and so on, and then the keys that are only for sorting. */
function selectText({ from, where, grouping, having, items, isDistinct, order, needsInputOrder }) {
  const inner = (grouping?.keys ?? []).map(
    ({ args: [key], name }) => `${padless(expressionText(key), key.type)} AS ${name}`,
  );
  const aggregates = (sql) => {
    inner.push(`${sql} AS A${inner.length}`);
    return `${grouping.alias}.A${inner.length - 1}`;
  };
  const show = (node) => padless(expressionText(node, aggregates), node.type);
  const list = [
    ...items.map((item, at) => `${show(item)} AS V${at}`),
    ...order.flatMap(({ hidden }, at) => (hidden ? [`${show(hidden)} AS H${at}`] : [])),
    ...(needsInputOrder ? [`${from.alias}.PLACE`] : []),
  ];
  const head = words("SELECT", isDistinct && "DISTINCT", list.join(", "));
  const rows = words(`FROM ${fromText(from)}`, where && `WHERE ${expressionText(where)}`);
  if (!grouping) return `${head} ${rows}`;
  const filter = having && `WHERE ${show(having)}`;
  const keys = grouping.keys.map((_, at) => at + 1);
  const groups = words(`SELECT ${inner.join(", ")}`, rows, keys.length > 0 && `GROUP BY ${keys}`);
  return words(head, `FROM (${groups}) AS ${grouping.alias}`, filter);
}

function operationOf({ operator, operands, columns }) {
  const list = columns.map(({ type }, at) => `${typed(`V${at}`, type)} AS V${at}`);
  return operands.map((one) => `SELECT ${list} FROM (${queryText(one)})`).join(` ${operator} `);
}

/** `list` is what to select of V0, V1 and so on. */
function queryText(query, list) {
  const { operator, columns, order, limit, offset, needsInputOrder } = query;
  const body = operator ? operationOf(query) : selectText(query);
  if (!list && order.length === 0 && limit === undefined) return body;
  const keys = order.map(({ hidden, index, type, isDescending, nulls }, at) =>
    words(
      sortable(hidden ? `H${at}` : `V${index}`, type),
      isDescending && "DESC",
      `NULLS ${nulls ?? (isDescending ? "LAST" : "FIRST")}`,
    ),
  );
  if (needsInputOrder) keys.push("PLACE");
  return words(
    `SELECT ${list ?? columns.map((_, at) => `V${at}`)} FROM (${body})`,
    keys.length > 0 && `ORDER BY ${keys.join(", ")}`,
    limit !== undefined && `LIMIT ${limit}`,
    offset !== undefined && `OFFSET ${offset}`,
  );
}

/** It gives each value as text, and a date as its number. */
export function statementText(query) {
  const list = query.columns.map(({ type }, at) =>
    type.kind === "date" ? `V${at}` : shown(`V${at}`, type),
  );
  return queryText(query, list);
}

export function tableText({ name, columns, rows }) {
  const list = columns.map((column) => `"${column.name}" ${typeText(column.type)}`);
  const tuples = rows.map(
    (row, place) => `(${row.map((value, at) => valueText(value, columns[at].type))}, ${place})`,
  );
  const create = `CREATE OR REPLACE TABLE ${name} (${list.join(", ")}, PLACE INTEGER);\n`;
  return rows.length > 0 ? `${create}INSERT INTO ${name} VALUES ${tuples.join(",\n")};\n` : create;
}
