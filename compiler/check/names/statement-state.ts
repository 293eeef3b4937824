import type { Diagnostics, Span } from "../../diagnostics/diagnostic.ts";
import { ColumnMaker } from "../../functions/columns.ts";
import type { ParameterValue } from "../../ir/expr.ts";
import type { With } from "../../ir/relation.ts";
import { memoized } from "../../ir/walk.ts";
import type { Element } from "../../layouts/element-types.ts";
import type { CheckOptions } from "../../options.ts";
import type { SourceResolver } from "../../sources/resolve.ts";
import type { FieldOperand } from "./operand.ts";
import type { StoredSide } from "./stored-side.ts";

export interface Context {
  readonly diagnostics: Diagnostics;
  readonly resolver: SourceResolver;
  readonly strict: boolean;
  readonly parameters: ReadonlyMap<string, ParameterValue>;
  /** `--format`, if this is the last statement. */
  readonly format?: CheckOptions["format"];
  /** `--nested`, if this is the last statement. */
  readonly nested?: boolean;
  /** Whether a library gives this statement's rows, whatever its output form is. */
  readonly library?: boolean;
}

/** What all the queries of one statement share. */
export class StatementState {
  readonly context: Context;
  readonly columns = new ColumnMaker(1);
  readonly sources: StoredSide[] = [];
  /** The fields of a source that have been given a column so far. */
  readonly fieldsOf = memoized<StoredSide, Map<Element, FieldOperand>>(() => new Map());
  /** The WITH tables that are computed once, each after those that it reads. */
  readonly shared: Pick<With, "name" | "table">[] = [];
  /** Each field that the job reads, and the first place that asks for it. */
  readonly read = new Map<FieldOperand, Span>();
  /** Each field that is compared, matched or used as a key, and the first place that does so. */
  readonly compared = new Map<FieldOperand, Span>();
  /** The size of the text literals so far, each padded to its field's length. */
  literalBytes = 0;
  /** Whether all that has been met so far is of the classic language, which has rules of its own. */
  isClassic: boolean;
  /** Each reports something that only the classic language refuses. */
  readonly classicFaults: (() => void)[] = [];

  constructor(context: Context, isClassic: boolean) {
    this.context = context;
    this.isClassic = isClassic;
  }
}
