import { interpret } from "../interpreter/index.js";
import { PAGES } from "../interpreter/pages.js";
import { Dice } from "./dice.js";
import { edgeQueries } from "./edges.js";
import { columnName } from "./print.js";
import { makeQuery } from "./queries.js";
import { makeSource } from "./sources.js";
import { makeStock } from "./values.js";

const QUERIES = 16;
const MOST_ROWS = 1000;

/** The data sets that hold some rows in the self-defining form. */
export function storedFiles({ datasets: [dataset] }, rows) {
  return [rows.map((values, index) => ({ dataset, number: index + 1, values }))];
}

const rowsOf = (query) => interpret(query, ({ files }) => files, "null").rows ?? [];

/** Most queries made by chance select nothing, and show little. */
function tellingQuery(dice, sources, options) {
  for (;;) {
    const query = makeQuery(dice, sources, options);
    const { length } = rowsOf(query);
    if (length <= MOST_ROWS && dice.chance([0.15, 0.5][length] ?? 1)) return query;
  }
}

/** What a query creates, as a source. Its `files` are only samples from which to take literals. */
function storedReader(query, name) {
  const fields = query.columns.map(({ field, isNullable }, index) => {
    return { ...field, name: columnName(index), index, isNullable };
  });
  const source = { datasets: [name], fields, sortedBy: [] };
  return { ...source, files: storedFiles(source, rowsOf(query)) };
}

/**
 * The `files` of a folder, and `chains` of statements: in each, a later one reads an earlier one.
 * With `hasDirtyJoins`, every statement is a join, and most fields have some invalid values.
 */
export function makeScenario(seed, { hasDirtyJoins = false } = {}) {
  const dice = new Dice(seed);
  const shared = {
    stock: makeStock(dice),
    dirtyShare: hasDirtyJoins ? 0.7 : 0.25,
    usualPage: dice.pick(PAGES),
    keyKinds: dice.list(2, 2, () => dice.pick(["text", "text", "number", "number", "date"])),
  };
  const sizes = { A: dice.int(80, 200), B: dice.int(20, 60), C: dice.pick([0, 1, 5, 30, 30]) };
  const [large, ...small] = Object.entries(sizes).map(([name, size], index) =>
    makeSource(dice, name, { size, isMap: (seed + index) % 2 === 1, ...shared }),
  );

  const chains = dice.list(QUERIES, QUERIES, (index) => {
    const sources = [
      dice.pick([large, large, large, ...small]),
      dice.pick([large, small[0], ...small]),
    ];
    const isStored = dice.chance(0.2);
    const query = tellingQuery(dice, sources, { mayBeStar: !isStored, mustJoin: hasDirtyJoins });
    if (!isStored) return [query];
    query.stored = storedReader(query, `MADE.T${index}`);
    return [query, tellingQuery(dice, [query.stored, small[1]], { mayBeStar: true })];
  });

  const edges = hasDirtyJoins ? [] : edgeQueries(dice, [large, small[0]]);
  chains.push(...edges.map((query) => [query]));

  const sources = [large, ...small];
  const entries = sources.flatMap(({ datasets, attributes }) =>
    datasets.map((name) => [name, attributes]),
  );
  const catalog = JSON.stringify({ datasets: Object.fromEntries(entries) });
  return {
    chains,
    files: Object.assign({ "mqfl.json": catalog }, ...sources.map(({ disk }) => disk)),
  };
}
