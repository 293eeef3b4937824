import type { Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/check.ts";
import type { Column } from "../ir/program.ts";
import { MAX_COLUMNS } from "../syntax/limits.ts";
import type { SelectedItem, SelectList } from "../syntax/tree.ts";
import type { FormName } from "./choose-form.ts";
import { expandStar, qualifyClashes, resolveWildcard, type Star, starSize } from "./expand-star.ts";
import { resolveItem } from "./resolve-item.ts";
import type { Scope } from "./scope.ts";

export interface SelectedColumn extends Column {
  readonly origin: "item" | "alias" | "star";
  readonly span: Span;
}

export interface Selection {
  readonly columns: readonly SelectedColumn[];
  /** `*` or `*DUMP`, under which every field counts as selected. */
  readonly isStar: boolean;
  /** False after an error, when a column may be missing through no fault of a later clause. */
  readonly isComplete: boolean;
}

export function selectColumns(select: SelectList, form: FormName, scope: Scope): Selection {
  const { span } = select;
  const isStar = select.kind !== "items";
  const parts =
    select.kind === "items"
      ? select.items.map((one) =>
          one.kind === "item" ? selectItem(one, scope) : resolveWildcard(one, scope),
        )
      : scope.sides.map((side): Star => ({ side, subscripts: [], span }));
  const found = parts.filter((part) => part !== undefined);
  const count = found.reduce((sum, part) => sum + ("side" in part ? starSize(part) : 1), 0);

  const readsColumns = (form !== "copy" && form !== "dump") || scope.context.library === true;
  if (count > MAX_COLUMNS || (count === 0 && found.length === parts.length)) {
    const message = count > 0 ? messages.tooManyColumns(count, MAX_COLUMNS) : messages.noColumns();
    if (readsColumns) scope.report(message, span);
    return { columns: [], isStar, isComplete: !readsColumns };
  }

  const columns = found.flatMap((part) => ("side" in part ? expandStar(part, scope) : part));
  for (const { operand, span } of readsColumns ? columns : []) {
    if (operand.kind === "field") scope.noteRead(operand, span);
  }
  const isComplete = found.length === parts.length;
  return { columns: qualifyClashes(columns, scope), isStar, isComplete };
}

function selectItem({ item, alias, span }: SelectedItem, scope: Scope): SelectedColumn | undefined {
  const operand = resolveItem(item, scope);
  const origin = alias === undefined ? "item" : "alias";
  return operand && { name: alias ?? item.written, operand, origin, span };
}
