import { Dice } from "../../generate/dice.js";
import { interpret, TooLarge } from "../interpreter/index.js";
import { queryText } from "../print/mqfl.js";
import { has } from "../tree.js";
import { makeParameters } from "./literals.js";
import { QueryMaker } from "./queries.js";
import { makeTables } from "./tables.js";

const STATEMENTS = 25;
const MOST_ROWS = 600;
const MOST_CHARACTERS = 2000;

const isField = ({ op, args }) =>
  op === "key" || op === "aggregate" ? args.every(isField) : op === "column";

/** The classic language has its own rules for these, so they need something new beside them. */
function mayBreakClassicRule({ operator, named, items, where, having, grouping, isDistinct }) {
  if (operator || named.length > 0 || isDistinct || !items.every(isField)) return false;
  const hasNullTest = [where, having].some((one) => one && has(one, ({ op }) => op === "isNull"));
  return hasNullTest || Boolean(grouping?.listed.some(({ index }) => index < 0));
}

/** Most queries made by chance select nothing, and show little. */
function tellingStatement(dice, tables, parameters) {
  for (;;) {
    const query = new QueryMaker(dice, tables, parameters).statement();
    const text = queryText(query);
    if (text.length > MOST_CHARACTERS || mayBreakClassicRule(query)) continue;
    try {
      const runs = interpret(query);
      const { length } = runs.flat();
      if (length <= MOST_ROWS && dice.chance([0.1, 0.4, 0.6, 0.8][length] ?? 1))
        return { query, text, runs };
    } catch (error) {
      if (!(error instanceof TooLarge))
        throw new Error(`cannot interpret\n${text}`, { cause: error });
    }
  }
}

/** `tables`, their `files`, `parameters`, and `statements` with the `runs` of rows they give. */
export function makeScenario(seed) {
  const dice = new Dice(seed);
  const tables = makeTables(dice);
  const parameters = makeParameters(dice);
  const statements = dice.list(STATEMENTS, STATEMENTS, (at) => ({
    name: `s${at + 1}`,
    ...tellingStatement(dice, tables, parameters),
  }));
  return {
    tables,
    parameters,
    statements,
    files: Object.assign({}, ...tables.map(({ files }) => files)),
  };
}
