import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Output, OutputColumn, TextStyle } from "../../ir/output.ts";
import type { Struct } from "../../ir/shape.ts";
import type { Created } from "../../sources/resolve.ts";
import type { StatementSyntax } from "../../syntax/tree.ts";
import { columnOf, fieldOf, type NamedOperand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import type { FormName } from "./choose-form.ts";
import type { FormatOptions } from "./read-options.ts";
import type { Sections } from "./template.ts";

export interface OutputRequest {
  readonly syntax: StatementSyntax;
  readonly form: FormName;
  readonly options: FormatOptions;
  readonly style: TextStyle;
  readonly template?: Sections;
  /** Present under `--nested`. */
  readonly shape?: Struct;
  readonly scope: Scope;
}

export interface BuiltOutput {
  readonly output: Output;
  readonly columns: readonly OutputColumn[];
  /** What a later statement would find in the target. */
  readonly created: Created;
}

export function outputColumns(selected: readonly NamedOperand[]): OutputColumn[] {
  return selected.map(({ name, operand }) => ({
    name,
    value: columnOf(operand),
    isComputed: !fieldOf(operand),
  }));
}

/** Where a message about all the columns points. */
export function selectSpan({ query }: StatementSyntax): Span {
  return query.kind === "select" ? query.select.span : query.span;
}
