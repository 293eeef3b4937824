import { canFail, conjunction } from "../functions/conditions.ts";
import { booleanLiteral } from "../functions/literals.ts";
import { apply, nullOf } from "../functions/table.ts";
import type { Expr } from "../ir/expr.ts";
import type { Join } from "../ir/relation.ts";
import { needsTranslation } from "../ir/types.ts";
import { columnsOf, inputsOf } from "../ir/walk.ts";
import {
  isPlainInner,
  type JoinKeyPair,
  keyPairOf,
  picksMatches,
  promisesOrder,
  sideOf,
} from "./joins.ts";
import type { JoinOperator } from "./physical.ts";

const TRUE = booleanLiteral(true);

/** Chooses how a join finds its pairs. It also gives the terms that a filter after it must test. */
export function joinOperator(join: Join): {
  operator: Omit<JoinOperator, "inputs">;
  after: Expr[];
} {
  const { type, window, subquery, writtenAs } = join;
  const pairs = join.on.flatMap((term) => keyPairOf(term, join) ?? []);
  const others = join.on.filter((term) => !keyPairOf(term, join));
  const isInner = isPlainInner(join);
  // A term that can fail is no guard if an earlier term may be guarding it.
  const isGuard = (term: Expr) => {
    const side = sideOf(term, join);
    const before = join.on.slice(0, join.on.indexOf(term));
    return (
      !isInner &&
      side !== undefined &&
      (!canFail(term) || (side === 0 && before.every((one) => sideOf(one, join) === 0)))
    );
  };
  const guards = [0, 1].map((side) =>
    others.filter((term) => isGuard(term) && sideOf(term, join) === side),
  );
  const keys = guardedKeys(pairs, guards);
  const residual = others.filter((term) => !isGuard(term));

  const merges =
    (isInner || others.length === 0) &&
    !picksMatches(join) &&
    inputsOf(join).every((input) => promisesOrder(input, join));
  const sortsRight =
    merges && keys.some(({ values: [left, right] }) => needsTranslation(right.type, left.type));
  const sides = inputsOf(join).map(columnsOf);
  const kind = merges ? "merge join" : "hash join";
  const operator = {
    kind,
    type,
    window,
    subquery,
    writtenAs,
    keys,
    residual: isInner ? [] : residual,
    sortsRight,
    sides,
  } as const;
  return { operator, after: isInner ? residual : [] };
}

/** The terms on one side become a key that must be true. A row that fails them reads no other key. */
function guardedKeys(pairs: readonly JoinKeyPair[], guards: readonly Expr[][]): JoinKeyPair[] {
  const guarded = (value: Expr, side: number) =>
    guards[side].length > 0 && canFail(value)
      ? apply("CASE", [conjunction(guards[side]), value, nullOf(value.type)], value.type)
      : value;
  const own = guards.flatMap((terms, side): JoinKeyPair[] => {
    if (terms.length === 0) return [];
    return [
      {
        values: side === 0 ? [conjunction(terms), TRUE] : [TRUE, conjunction(terms)],
        isNullSafe: false,
      },
    ];
  });
  return [
    ...own,
    ...pairs.map(({ values: [left, right], isNullSafe }): JoinKeyPair => ({
      values: [guarded(left, 0), guarded(right, 1)],
      isNullSafe,
    })),
  ];
}
