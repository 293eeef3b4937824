// Queries, done with nested loops. Nothing in this folder imports the product.
import { isText } from "../tree.js";
import { evaluate } from "./expressions.js";
import { compare, keyOf, scaled, trimmed } from "./values.js";

const MOST_STEPS = 30_000;

/** A query that would take too long this way. */
export class TooLarge extends Error {}

/** Lists of the items that have equal keys, in order of first appearance. */
function partition(items, valuesOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(valuesOf(item));
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return [...groups.values()];
}

const distinct = (results) => partition(results, ({ row }) => row).map(([first]) => first);

function compareKeys(a, b, order) {
  for (const [at, { type, isDescending, nulls }] of order.entries()) {
    const [x, y, sign] = [a.keys[at], b.keys[at], isDescending ? -1 : 1];
    const result =
      x === null || y === null
        ? ((x !== null) - (y !== null)) * ({ FIRST: 1, LAST: -1 }[nulls] ?? sign)
        : compare(x, y, type) * sign;
    if (result !== 0) return result;
  }
  return 0;
}

class Interpreter {
  steps = 0;
  known = new Map();

  /** The rows of a query, given those of the query around it. */
  rowsOf = (query, outer = {}) => {
    const rows = this.known.get(query) ?? this.results(query, outer).map(({ row }) => row);
    if (!query.isCorrelated) this.known.set(query, rows);
    return rows;
  };

  place(rows) {
    if (++this.steps > MOST_STEPS) throw new TooLarge();
    return { rows, rowsOf: this.rowsOf };
  }

  /** Each combination is an object of rows by alias. The missing side of a join is left out. */
  combinations(from, outer) {
    const { alias, table, query, join, on } = from;
    if (!join) return (table?.rows ?? this.rowsOf(query)).map((row) => ({ [alias]: row }));
    const [lefts, rights] = [from.left, from.right].map((side) => this.combinations(side, outer));
    const matched = new Set();
    const pairs = lefts.flatMap((left) => {
      const matches = rights.filter((right) => {
        const place = this.place({ ...outer, ...left, ...right });
        return !on || evaluate(on, place);
      });
      for (const right of matches) matched.add(right);
      if (matches.length === 0 && /LEFT|FULL/.test(join)) return [left];
      return matches.map((right) => ({ ...left, ...right }));
    });
    return /RIGHT|FULL/.test(join)
      ? pairs.concat(rights.filter((one) => !matched.has(one)))
      : pairs;
  }

  select({ from, where, grouping, having, items, isDistinct, order }, outer) {
    const kept = (places, test) => places.filter((place) => !test || evaluate(test, place));
    const all = this.combinations(from, outer).map((rows) => this.place({ ...outer, ...rows }));
    let places = kept(all, where);
    if (grouping) {
      const { keys } = grouping;
      const groups = partition(places, (place) => keys.map((key) => evaluate(key, place)));
      if (keys.length === 0 && groups.length === 0) groups.push([]);
      places = groups.map((members) => ({ ...(members[0] ?? this.place(outer)), members }));
    }
    const results = kept(places, having).map((place) => {
      const row = items.map((item) => {
        const value = evaluate(item, place);
        return value !== null && isText(item.type) ? trimmed(value) : value;
      });
      const keyFor = ({ index, hidden }) => (hidden ? evaluate(hidden, place) : row[index]);
      return { row, keys: order.map(keyFor) };
    });
    return isDistinct ? distinct(results) : results;
  }

  combined({ operator, operands, columns, order }, outer) {
    const [left, right] = operands.map((operand) =>
      this.rowsOf(operand, outer).map((values) => {
        const row = values.map((value, at) => scaled(value, columns[at].type));
        return { row, keys: order.map(({ index }) => row[index]) };
      }),
    );
    if (operator === "UNION ALL") return [...left, ...right];
    if (operator === "UNION") return distinct([...left, ...right]);
    const others = new Set(right.map(({ row }) => keyOf(row)));
    return distinct(left).filter(({ row }) => others.has(keyOf(row)) === (operator !== "EXCEPT"));
  }

  results(query, outer) {
    const { operator, order, offset = 0, limit = Infinity } = query;
    const results = operator ? this.combined(query, outer) : this.select(query, outer);
    return results.sort((a, b) => compareKeys(a, b, order)).slice(offset, offset + limit);
  }
}

/** A query's rows, as runs of those that its ORDER BY does not tell apart. */
export function interpret(query) {
  const results = new Interpreter().results(query, {});
  return partition(results, ({ keys }) => keys).map((run) => run.map(({ row }) => row));
}
