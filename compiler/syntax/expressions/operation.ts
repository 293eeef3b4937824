import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Cursor } from "../cursor.ts";
import type { Expression, Operation, Operator } from "../tree.ts";

/** An operation that reaches from `first` to the last token taken. */
export function operation(
  cursor: Cursor,
  operator: Operator,
  operands: readonly Expression[],
  first: Pick<Span, "start">,
): Operation {
  return { kind: "operation", operator, operands, span: cursor.spanFrom(first) };
}
