import { conjunction, conjunctsOf, withoutAsDate } from "../../functions/conditions.ts";
import { numberLiteral } from "../../functions/literals.ts";
import { apply, isCall } from "../../functions/table.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import type { AggregateCall } from "../../ir/relation.ts";
import { aggregateType } from "../../ir/types.ts";
import { columnsIn } from "../../ir/walk.ts";
import type { Scope } from "../names/scope.ts";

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
  aggregates: ReadonlySet<Column>,
  scope: Scope,
): LoweredHaving {
  const counts: AggregateCall[] = [];
  const hasAggregate = (term: Expr) => columnsIn(term).some((column) => aggregates.has(column));

  function holdsOfSomeRecord(filter: Expr): Expr {
    const name = `COUNT(test ${counts.length + 1})`;
    const result = scope.newColumn(name, aggregateType("COUNT"), false);
    counts.push({ function: "COUNT", filter, result });
    return apply(">", [result, numberLiteral(0n)]);
  }

  /** Gives a condition on groups that is true just when `term` has the value `wanted`. */
  function lower(term: Expr, wanted: boolean): Expr {
    const asWanted = (part: Expr) => (wanted ? part : apply("NOT", [part]));
    if (term.kind !== "call" || !hasAggregate(term)) return holdsOfSomeRecord(asWanted(term));
    const { function: name, args } = term;
    if (name === "NOT") return lower(args[0], !wanted);
    if (name !== "AND" && name !== "OR") {
      // Only a record can report that its number is not a valid date.
      const checks = args
        .filter((arg) => isCall(arg, "AS_DATE"))
        .map((date) => holdsOfSomeRecord(apply("NOT", [apply("IS NULL", [date])])));
      return conjunction([...checks, asWanted(apply(name, args.map(withoutAsDate)))]);
    }
    // The terms on fields stay together, so that each still guards the next.
    const onFields = args.filter((one) => !hasAggregate(one));
    const first = onFields.length > 1 ? [apply(name, onFields)] : onFields;
    const terms = [...first, ...args.filter(hasAggregate)].map((one) => lower(one, wanted));
    return apply((name === "AND") === wanted ? "AND" : "OR", terms);
  }

  const terms = condition ? conjunctsOf(condition) : [];
  const having = terms.filter(hasAggregate).map((term) => lower(term, true));
  return { where: terms.filter((term) => !hasAggregate(term)), having, counts };
}
