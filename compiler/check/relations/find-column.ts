import * as messages from "../../diagnostics/messages/check.ts";
import type { Field } from "../../layouts/layout.ts";
import { subscripted } from "../../syntax/items.ts";
import type { Item } from "../../syntax/tree.ts";
import { addTo } from "../names/index-names.ts";
import { matchFields } from "../names/match-name.ts";
import { fieldOf, type Operand } from "../names/operand.ts";
import { resolveItem } from "../names/resolve-item.ts";
import type { Scope } from "../names/scope.ts";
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

  /** Resolves an item that need not be selected. A selected column's name takes priority. */
  resolveOperand(item: Item): Operand | undefined {
    const [first] = this.byHeading.get(item.written) ?? [];
    const isField = item.kind === "field" && this.selection.columns[first]?.origin === "star";
    const isAlias = this.selection.aliases.has(item.written);
    if ((first === undefined || isField) && !isAlias) return resolveItem(item, this.scope);
    const column = this.resolve(item);
    return column === undefined ? undefined : this.selection.columns[column].operand;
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
    if (!reference) return this.byField.get(undefined) ?? [];
    if (reference.kind !== "field") return [];
    return matchFields(reference, this.scope.sides).flatMap(({ side, target, subscripts }) =>
      (this.byField.get(target) ?? []).filter((at) => {
        const { operand } = this.selection.columns[at];
        const field = fieldOf(operand);
        const isElement = field?.name === subscripted(target.name, subscripts);
        return isElement && field.side === side.index && functionOf(operand) === functionOf(item);
      }),
    );
  }

  /** The first column for each operand. */
  private distinct(columns: readonly number[]): number[] {
    const firsts = new Map(
      columns.toReversed().map((at) => [this.selection.columns[at].operand, at]),
    );
    return [...firsts.values()];
  }
}

function functionOf(subject: Operand | Item): string | undefined {
  return subject.kind === "aggregate" ? subject.function : undefined;
}
