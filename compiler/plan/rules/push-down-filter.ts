import {
  canFail,
  canFailOnValid,
  conjunction,
  conjunctsOf,
  disjunction,
  filtered,
  hasAssertion,
  prefiltered,
} from "../../functions/conditions.ts";
import { replacing, sizeOf } from "../../functions/rewriting.ts";
import { isCall } from "../../functions/table.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import type { Join, Relation, Unnest } from "../../ir/relation.ts";
import {
  isOfRecords,
  canLackSide,
  columnsIn,
  inputsOf,
  keepsUnmatched,
  mapInputs,
  provides,
} from "../../ir/walk.ts";
import { isClassicJoin, isEquality, isPlainInner, keyPairOf, mapSides, sideOf } from "../joins.ts";

/** A term on its way down. */
interface Term {
  readonly test: Expr;
  readonly isPrefilter: boolean;
}

/** A term is not moved below a `Project` if it would then have more parts than this. */
const MOST_PARTS = 200;

/**
 * Moves terms down, wherever that changes neither the rows nor the errors. Bad bytes matter only in
 * a record that finds a match, so above a join a term that can fail stays, and a prefilter goes
 * below. An equality between the inputs of an inner join becomes its key.
 *
 *     Filter L.ID > 1 AND L.COST > 5        Filter L.COST > 5
 *       Join                           →      Join
 *         Scan L                                Prefilter L.COST > 5
 *         Scan R                                  Filter L.ID > 1
 *                                                   Scan L
 *                                               Scan R
 */
export function pushDownFilter(tree: Relation): Relation {
  return push(tree, []);
}

/** The rows of a node that meet the terms. */
function push(node: Relation, terms: readonly Term[]): Relation {
  switch (node.kind) {
    case "filter": {
      const isSettled = terms.length === 0 && node.input.kind === "scan";
      if (isSettled || hasAssertion(node.condition)) return stop(node, terms);
      return push(node.input, [
        ...conjunctsOf(node.condition).map((test) => ({ test, isPrefilter: !!node.isPrefilter })),
        ...terms,
      ]);
    }
    case "join":
      return pushIntoJoin(node, terms);
    case "unnest":
      return pushBelowUnnest(node, terms);
    case "with":
      return { ...node, table: push(node.table, []), input: push(node.input, terms) };
    case "project":
      return pushThrough(node, terms, [restating(node.columns)]);
    case "union": {
      const valuesIn = (at: number) =>
        new Map([...node.columns].map(([column, values]) => [column, values[at]]));
      return pushThrough(
        node,
        terms,
        node.inputs.map((_, at) => restating(valuesIn(at))),
      );
    }
    case "aggregate": {
      const isOfKeys = (test: Expr) =>
        columnsIn(test).every((column) => node.keys.includes(column));
      return pushThrough(node, terms, [
        (test) => (node.keys.length > 0 && isOfKeys(test) ? test : undefined),
      ]);
    }
    case "sort":
      return pushThrough(node, terms, [(test) => (node.distinct ? undefined : test)]);
    default:
      return stop(node, terms);
  }
}

function stop(node: Relation, terms: readonly Term[]): Relation {
  return tested(
    mapInputs(node, (input) => push(input, [])),
    terms,
  );
}

function tested(input: Relation, terms: readonly Term[]): Relation {
  const testsOf = (isPrefilter: boolean) =>
    terms.filter((term) => term.isPrefilter === isPrefilter).map(({ test }) => test);
  return prefiltered(filtered(input, testsOf(false)), testsOf(true));
}

/** For a node that sees the same values as its inputs. `passages` restate a term for each input. */
function pushThrough(
  node: Relation,
  terms: readonly Term[],
  passages: readonly ((test: Expr) => Expr | undefined)[],
): Relation {
  const above: Term[] = [];
  const below = passages.map((): Term[] => []);
  for (const term of terms) {
    const tests = passages.map((restate) => restate(term.test));
    const isUnguarded = above.length === 0 || isFree(term) || isEquality(term.test);
    if (isUnguarded && tests.every((test) => test !== undefined))
      tests.forEach((test, at) => below[at].push({ ...term, test }));
    else above.push(term);
  }
  let next = 0;
  return tested(
    mapInputs(node, (input) => push(input, below[next++])),
    above,
  );
}

function restating(columns: ReadonlyMap<Column, Expr>): (test: Expr) => Expr | undefined {
  const replace = replacing(columns);
  // Text loses its trailing blanks in a column, which its expression would not.
  const isText = (value?: Expr) => value?.type.kind === "text" && value.kind !== "column";
  return (test) => {
    if (columnsIn(test).some((column) => isText(columns.get(column)))) return undefined;
    const restated = replace(test);
    return restated === test || sizeOf(restated) <= MOST_PARTS ? restated : undefined;
  };
}

/** Whether a term can be tested on more rows than the query asks. */
function isFree({ test, isPrefilter }: Term): boolean {
  return isPrefilter || !canFail(test);
}

/** A record is tested once for all its elements. As below a join, bad bytes matter only if it gives a row. */
function pushBelowUnnest(node: Unnest, terms: readonly Term[]): Relation {
  const below: Term[] = [];
  const above: Term[] = [];
  for (const term of terms) {
    const isOwn = provides(node.input, term.test);
    const meetsEveryRecord = node.table.cursor.isOuter && above.length === 0;
    const isCertain = isOwn && (isFree(term) || meetsEveryRecord);
    if (isOwn) below.push(isCertain ? term : { ...term, isPrefilter: true });
    if (!isCertain) above.push(term);
  }
  return tested({ ...node, input: push(node.input, below) }, above);
}

function pushIntoJoin(written: Join, given: readonly Term[]): Relation {
  const isClassic = isClassicJoin(written);
  const isInner = isPlainInner(written);
  const below: Term[][] = [[], []];
  const above: Term[] = [];
  const on: Expr[] = [];
  const terms = [...given];
  const keeps = keepsUnmatched(written.type);

  if (isInner)
    terms.unshift(
      ...written.on
        .filter((test) => !keyPairOf(test, written))
        .map((test) => ({ test, isPrefilter: false })),
    );
  for (const test of written.on.filter((one) => !isInner || keyPairOf(one, written))) {
    const side = sideOf(test, written);
    const isMoved = side !== undefined && !keeps[side];
    if (isMoved) below[side].push({ test, isPrefilter: canFail(test) });
    if (!isMoved || canFail(test)) on.push(test);
  }

  const isOpen = [0, 1].map(
    (side) => !canLackSide(side, written.type) && !(side === 1 && written.window),
  );
  for (const term of terms) {
    const { test } = term;
    const side = sideOf(test, written);
    const to =
      side !== undefined && isOpen[side] && !(isClassic && canFailOnValid(test)) ? side : undefined;
    if (to !== undefined) {
      const isKeyBelow = isEquality(test) && !isOfRecords(inputsOf(written)[to]);
      const isCertain = isClassic
        ? isFree(term) && !below[to].some((one) => one.isPrefilter)
        : isFree(term) || isKeyBelow;
      below[to].push(isCertain ? term : { test, isPrefilter: true });
      if (!isCertain && !term.isPrefilter) above.push(term);
    } else if (isInner && !isClassic && !term.isPrefilter && keyPairOf(test, written))
      on.push(test);
    else {
      above.push(term);
      for (const own of isClassic ? [] : [0, 1].filter((one) => isOpen[one]))
        below[own].push(...implied(test, inputsOf(written)[own]));
    }
    // A later term must not drop a row before this one has had the chance to fail on it.
    if (isClassic && !isFree(term)) for (const each of [0, 1]) isOpen[each] &&= each === to;
  }
  return tested(
    mapSides({ ...written, on }, (input, side) => push(input, below[side])),
    above,
  );
}

/** What an OR asks of one input, if each of its branches asks something. */
function implied(test: Expr, input: Relation): Term[] {
  if (!isCall(test, "OR")) return [];
  const branches = test.args.map((branch) =>
    conjunctsOf(branch).filter((one) => provides(input, one)),
  );
  if (branches.some(({ length }) => length === 0)) return [];
  const own = disjunction(branches.map(conjunction));
  return [{ test: own, isPrefilter: canFail(own) }];
}
