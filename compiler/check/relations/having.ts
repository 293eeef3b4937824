import * as messages from "../../diagnostics/messages/check.ts";
import {
  conjunction,
  conjunctsOf,
  isFallibleComputation,
  withoutAsDate,
} from "../../functions/conditions.ts";
import { numberLiteral } from "../../functions/literals.ts";
import { hasSubquery } from "../../functions/rewriting.ts";
import { apply, isCall, withArgs } from "../../functions/table.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import type { AggregateCall } from "../../ir/relation.ts";
import { aggregateType } from "../../ir/types.ts";
import { partsOf } from "../../ir/walk.ts";
import type { Element } from "../../layouts/element-types.ts";
import type { Scope } from "../names/scope.ts";
import type { ColumnUses, Grouping } from "./grouping.ts";

/** HAVING, with all that it asks about fields turned into tests of records. */
export interface LoweredHaving {
  /** Its terms that have no aggregate, which join WHERE. */
  readonly where: readonly Expr[];
  /** Its other terms, which test the groups. */
  readonly having: readonly Expr[];
  /** The counts of records that those terms need. */
  readonly counts: readonly AggregateCall[];
}

/**
 * A group holds its keys' values, and not their bytes. So a condition on fields is tested on the
 * records, as WHERE is, and is true of a group if it is true of one of them.
 */
export function lowerHaving(
  condition: Expr | undefined,
  grouping: Grouping,
  scope: Scope,
): LoweredHaving {
  const counts: AggregateCall[] = [];
  // A computation that can fail waits for the groups, since an aggregate may be its guard.
  const mayBeGuarded = (term: Expr) =>
    partsOf([term]).some(isFallibleComputation) && grouping.ungrouped(term).length === 0;
  const needsGroup = (term: Expr) =>
    grouping.hasAggregate(term) ||
    hasSubquery(term) ||
    !grouping.variesByRow(term) ||
    mayBeGuarded(term);

  function holdsOfSomeRecord(filter: Expr): Expr {
    const name = `COUNT(test ${counts.length + 1})`;
    const result = scope.state.columns.make({
      name,
      type: aggregateType("COUNT"),
      nullable: false,
      fallible: false,
    });
    counts.push({ function: "COUNT", filter, result });
    return apply(">", [result, numberLiteral(0n)]);
  }

  /** Gives a condition on groups that is true just when `term` has the value `wanted`. */
  function lower(term: Expr, wanted: boolean): Expr {
    const asWanted = (part: Expr) => (wanted ? part : apply("NOT", [part]));
    if (!needsGroup(term)) return holdsOfSomeRecord(asWanted(term));
    if (term.kind !== "call") return asWanted(grouping.overGroups(term));
    const { function: name, args } = term;
    if (name === "NOT") return lower(args[0], !wanted);
    if (name !== "AND" && name !== "OR") {
      // Only a record can report that its number is not a valid date.
      const checks = args
        .filter((arg) => isCall(arg, "AS_DATE"))
        .map((date) => holdsOfSomeRecord(apply("NOT", [apply("IS NULL", [date])])));
      return conjunction([
        ...checks,
        asWanted(grouping.overGroups(withArgs(term, args.map(withoutAsDate)))),
      ]);
    }
    // The terms on fields stay together, so that each still guards the next.
    const onFields = args.filter((one) => !needsGroup(one));
    const first = onFields.length > 1 ? [apply(name, onFields)] : onFields;
    const terms = [...first, ...args.filter(needsGroup)].map((one) => lower(one, wanted));
    return apply((name === "AND") === wanted ? "AND" : "OR", terms);
  }

  const terms = condition ? conjunctsOf(condition) : [];
  const having = terms.filter(needsGroup).map((term) => lower(term, true));
  return { where: terms.filter((term) => !needsGroup(term)), having, counts };
}

/** Reports each column that HAVING tests and the groups do not have. */
export function checkHavingUses(
  { where, having, counts }: LoweredHaving,
  uses: ColumnUses,
  grouping: Grouping,
  scope: Scope,
): void {
  const onRecords = [...where, ...counts.flatMap(({ filter }) => filter ?? [])].flatMap((term) =>
    grouping.ungrouped(term),
  );
  const strays = onRecords.filter(
    (column) => !uses.byCondition.has(column) || !liesInKey(column, grouping.keys, scope),
  );
  const counted = new Set(counts.map(({ result }) => result));
  const onGroups = having.flatMap((term) => grouping.ungrouped(term));
  reportUngrouped(
    [...strays, ...onGroups.filter((one) => !counted.has(one))],
    uses,
    "HAVING",
    scope,
  );
}

export function reportUngrouped(
  columns: readonly Column[],
  { spans }: ColumnUses,
  clause: string,
  scope: Scope,
): void {
  for (const column of new Set(columns)) {
    // A view of a field's bytes was named as that field.
    const span =
      spans.get(column) ??
      [...spans].find(([{ name }]) => name === column.name)?.[1] ??
      [...spans.values()][0];
    scope.report(messages.notGrouped(column.name, clause), span);
  }
}

/** Whether a column is some of a key's bytes, as a flag's byte may be. */
function liesInKey(column: Column, keys: readonly Column[], scope: Scope): boolean {
  return scope.state.sources.some(({ columns }) => {
    const part = columns.get(column);
    const holdsIt = (whole?: Element) =>
      part &&
      whole?.gapsBefore.length === 0 &&
      part.gapsBefore.length === 0 &&
      whole.offset <= part.offset &&
      part.offset + part.field.length <= whole.offset + whole.field.length;
    return keys.some(
      (key) => holdsIt(columns.get(key)) || (part && columns.get(key)?.name === part.name),
    );
  });
}
