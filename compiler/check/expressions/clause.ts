import * as messages from "../../diagnostics/messages/check.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Item } from "../../syntax/tree.ts";
import type { FieldOperand, Operand } from "../names/operand.ts";
import { resolveField } from "../names/resolve-field.ts";
import { storedColumn } from "../names/resolve-item.ts";
import type { Scope } from "../names/scope.ts";

/** What the names in a condition mean. It is all that differs between WHERE, ON and HAVING. */
export interface Clause {
  /** `position` is 0 for a name on the left of its operator, and 1 for one on the right. */
  resolve(item: Item, position: number): Operand | undefined;
  /** Whether the clause can test the field of a level-88 or flag name. If not, it reports why. */
  admit?(field: FieldOperand, span: Span): boolean;
}

export function whereClause(scope: Scope): Clause {
  return {
    resolve(item) {
      const reference = item.kind === "field" ? item : storedColumn(item, scope);
      if (reference) return resolveField(reference, scope);
      return scope.report(messages.aggregateInWhere(item.written), item.span);
    },
  };
}
