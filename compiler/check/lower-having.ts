import {
  conjunction,
  conjunctsOf,
  operandsOf,
  predicatesOf,
  readsNumberAsDate,
} from "../ir/condition-parts.ts";
import type { Condition, Predicate } from "../ir/condition.ts";
import type { Aggregate } from "../ir/operand.ts";
import type { Grouping } from "../ir/program.ts";
import { aggregateType } from "../ir/types.ts";

/** HAVING, with all that it asks about fields turned into tests of records. */
export interface LoweredHaving extends Pick<Grouping, "having" | "filters"> {
  /** Its terms that have no aggregate, which join WHERE. */
  readonly where: readonly Condition[];
}

const ZERO = { kind: "number", unscaled: 0n, scale: 0 } as const;
const TODAY = { kind: "relative", days: 0 } as const;

/**
 * A group holds its keys' values, and not their bytes. So a condition on fields is tested on the
 * records, as WHERE is, and holds of a group if it holds of one of them.
 */
export function lowerHaving(condition: Condition | undefined): LoweredHaving {
  const filters = new Map<Aggregate, Condition>();

  function holdsOfSomeRecord(filter: Condition): Condition {
    const name = `COUNT(test ${filters.size + 1})`;
    const count: Aggregate = {
      kind: "aggregate",
      function: "COUNT",
      name,
      type: aggregateType("COUNT"),
    };
    filters.set(count, filter);
    return { kind: "compare", operand: count, comparison: ">", other: ZERO };
  }

  /** A condition that is true just when `term` has the value `wanted`. */
  function lower(term: Condition, wanted: boolean): Condition {
    const asWanted: Condition = wanted ? term : { kind: "not", term };
    if (!hasAggregate(term)) return holdsOfSomeRecord(asWanted);
    if (term.kind === "not") return lower(term.term, !wanted);
    if (!("terms" in term))
      return conjunction([...dateChecks(term).map(holdsOfSomeRecord), asWanted]) ?? asWanted;
    // The terms on fields stay together, so that each still guards the next.
    const onFields = term.terms.filter((one) => !hasAggregate(one));
    const first = onFields.length > 1 ? [{ ...term, terms: onFields }] : onFields;
    const terms = [...first, ...term.terms.filter(hasAggregate)].map((one) => lower(one, wanted));
    return { kind: (term.kind === "and") === wanted ? "and" : "or", terms };
  }

  const terms = conjunctsOf(condition);
  const having = conjunction(terms.filter(hasAggregate).map((term) => lower(term, true)));
  return { where: terms.filter((term) => !hasAggregate(term)), having, filters };
}

function hasAggregate(condition: Condition): boolean {
  return predicatesOf(condition)
    .flatMap(operandsOf)
    .some(({ kind }) => kind === "aggregate");
}

/** Where a number faces an aggregate of dates: that it is a date, which is then before today or not. */
function dateChecks(predicate: Predicate): Condition[] {
  const numbers = readsNumberAsDate(predicate) ? operandsOf(predicate) : [];
  return numbers
    .filter(({ type }) => type.kind !== "date")
    .map((operand) => ({
      kind: "or",
      terms: (["<", ">="] as const).map((comparison) => ({
        kind: "compare",
        operand,
        comparison,
        other: TODAY,
      })),
    }));
}
