import type { Span } from "../../diagnostics/diagnostic.ts";
import type { NamedOperand } from "../names/operand.ts";
import type { Side } from "../names/side.ts";

export interface SelectedColumn extends NamedOperand {
  /** The side that a star took it from. */
  readonly side?: Side;
  readonly origin: "item" | "alias" | "star";
  readonly span: Span;
  /** Whether it is written like an aggregate. It may still be a stored column of that name. */
  readonly isCall?: boolean;
}

export interface Selection {
  readonly columns: readonly SelectedColumn[];
  /** Set for `*` and `*DUMP`, under which every field counts as selected. */
  readonly isStar: boolean;
  /**
   * It is false after an error in the select list, so later clauses must not report missing
   * columns.
   */
  readonly isComplete: boolean;
  /** The AS names in upper case, those of faulty items included. */
  readonly aliases: ReadonlySet<string>;
}
