import * as messages from "../../diagnostics/messages/check.ts";
import { keyOf } from "../../functions/rewriting.ts";
import { subscriptKey } from "../../layouts/elements.ts";
import type { Field } from "../../layouts/layout.ts";
import type { Expression, Item } from "../../syntax/tree.ts";
import type { Clause } from "../expressions/clause.ts";
import { addTo } from "../names/index-names.ts";
import { matchFields } from "../names/match-name.ts";
import { fieldOf, type FieldOperand, type Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import { recordOf } from "../names/side.ts";
import { viewOf } from "../names/viewpoint.ts";
import type { Selection } from "./selection.ts";

/** Finds selected columns, for the clauses that refer to the result. */
export class ColumnFinder {
  readonly selection: Selection;
  private readonly scope: Scope;
  private readonly byHeading = new Map<string, number[]>();
  private readonly byField = new Map<Field | undefined, number[]>();

  constructor(selection: Selection, scope: Scope) {
    this.selection = selection;
    this.scope = scope;
    for (const [at, { name, operand }] of selection.columns.entries()) {
      addTo(this.byHeading, name.toUpperCase(), at);
      addTo(this.byField, fieldOf(operand)?.element.field, at);
    }
  }

  /** The columns that an item can mean, by their heading or else by what they hold. */
  matching(item: Item): number[] {
    return this.distinct(this.byHeading.get(item.written) ?? this.holding(item));
  }

  /** The one column that an item means. None, or several, is an error. */
  resolve(item: Item): number | undefined {
    const { written, span } = item;
    const matches = this.matching(item);
    if (matches.length === 1) return matches[0];
    if (matches.length > 1) return this.scope.report(messages.ambiguousColumn(written), span);
    if (this.mayBeFaultyColumn(item)) return undefined;
    const meant = this.scope.suggest(written, () => this.byHeading.keys());
    return this.scope.report(messages.unknownColumn(written, meant), span);
  }

  /** The selected column that a name in HAVING or ORDER BY means, if it means one and not a field. */
  find(item: Item): { operand?: Operand } | undefined {
    const [first] = this.byHeading.get(item.written) ?? [];
    const isField = item.kind === "field" && this.selection.columns[first]?.origin === "star";
    const isAlias = this.selection.aliases.has(item.written);
    if ((first === undefined || isField) && !isAlias) return undefined;
    const column = this.resolve(item);
    return { operand: column === undefined ? undefined : this.selection.columns[column].operand };
  }

  /** In GROUP BY, a field comes before a computed column that has its name. */
  findForGrouping(item: Item): { operand?: Operand } | undefined {
    const isComputed = (at: number) => this.selection.columns[at].operand.kind !== "field";
    const isField = item.kind === "field" && matchFields(item, this.scope.sides).length > 0;
    return isField &&
      this.byHeading.get(item.written)?.every(isComputed) &&
      !this.scope.state.isClassic
      ? undefined
      : this.find(item);
  }

  /** Checks an item of GROUP BY or ORDER BY. There a whole number is the place of a column. */
  resolveKey(syntax: Expression, clause: Clause): Operand | undefined {
    if (syntax.kind !== "number") return clause.value(syntax);
    const { columns, isComplete } = this.selection;
    const column = syntax.scale === 0 ? columns[Number(syntax.unscaled) - 1] : undefined;
    if (!column && isComplete) this.scope.report(messages.noSuchPlace(columns.length), syntax.span);
    return isComplete ? column?.operand : undefined;
  }

  /** Whether an error in the select list could explain why the item matches no column. */
  private mayBeFaultyColumn(item: Item): boolean {
    const { isComplete, aliases } = this.selection;
    if (isComplete) return false;
    if (item.kind === "aggregate" || aliases.has(item.written)) return true;
    return matchFields(item, this.scope.sides).length > 0;
  }

  private holding(item: Item): number[] {
    const reference = item.kind === "field" ? item : item.argument;
    const holds = (test: (held: Operand | undefined) => boolean) => (at: number) => {
      const { operand } = this.selection.columns[at];
      const isAlike = functionOf(operand) === functionOf(item);
      return isAlike && test(operand.kind === "aggregate" ? operand.argument : operand);
    };
    if (!reference) return (this.byField.get(undefined) ?? []).filter(holds((held) => !held));
    if (reference.kind !== "field") return [];
    return matchFields(reference, this.scope.sides).flatMap((match) => {
      const { side, target } = match;
      if (side.kind === "derived") {
        return [...this.selection.columns.keys()].filter(
          holds((held) => held === side.operands.get(target)),
        );
      }
      const key = subscriptKey(match.subscripts);
      const { ancestor } = viewOf(target, side.view, match.holder);
      const isMeant = ({ side: own, element }: FieldOperand) =>
        own === recordOf(side) &&
        element.ancestor === ancestor &&
        subscriptKey(element.subscripts) === key;
      return (this.byField.get(target) ?? []).filter(
        holds((held) => held?.kind === "field" && isMeant(held)),
      );
    });
  }

  /** The first column for each operand. */
  private distinct(columns: readonly number[]): number[] {
    const firsts = new Map(
      columns.toReversed().map((at) => [keyOf(this.selection.columns[at].operand.value), at]),
    );
    return [...firsts.values()];
  }
}

function functionOf(subject: Operand | Item): string | undefined {
  return subject.kind === "aggregate" ? `${subject.function} ${subject.distinct}` : undefined;
}
