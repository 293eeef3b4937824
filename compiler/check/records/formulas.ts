import type { Span } from "../../diagnostics/diagnostic.ts";
import * as messages from "../../diagnostics/messages/check.ts";
import { sizeOf } from "../../functions/rewriting.ts";
import type { Expr } from "../../ir/expr.ts";
import type { Field } from "../../layouts/layout.ts";
import type { Expression } from "../../syntax/tree.ts";
import type { Clause } from "../expressions/clause.ts";
import { withPage } from "../expressions/code-pages.ts";
import { clauseOf } from "../expressions/expression.ts";
import { describeOperand } from "../names/operand.ts";
import { Scope, type Setting } from "../names/scope.ts";
import type { ViewSide } from "../names/side.ts";
import type { StoredSide } from "../names/stored-side.ts";
import type { Viewpoint } from "../names/viewpoint.ts";

/** How many of a map's expressions may need each other in a row, and how large one may become. */
const MOST_DEPTH = 50;
const MOST_PARTS = 20_000;

/** What a map says is no part of the query. So it is no extension, and the query stays classic. */
class MapScope extends Scope {
  override noteExtension(): void {}
  override noteBeyondClassic(): void {}
}

/** Checks a map's expressions as those of a query are checked. Each method reports its errors. */
export class Formulas {
  private readonly record: StoredSide;
  private readonly setting: Setting;
  /** The expressions that are being checked, of which each needs the next. */
  private readonly open: Expression[] = [];

  constructor(record: StoredSide, setting: Setting) {
    this.record = record;
    this.setting = { ...setting, outer: undefined };
  }

  get isOpen(): boolean {
    return this.open.length > 0;
  }

  side(view: Viewpoint): ViewSide {
    const { record } = this;
    return { kind: "view", prefix: [], isOptional: false, layout: record.layout, record, view };
  }

  scope(view: Viewpoint): Scope {
    return new MapScope(this.setting, [this.side(view)]);
  }

  condition(syntax: Expression, view: Viewpoint): Expr | undefined {
    return this.check(syntax, view, (clause) => clause.condition(syntax));
  }

  value(syntax: Expression, view: Viewpoint): Expr | undefined {
    return this.check(syntax, view, (clause) => {
      const operand = clause.value(syntax);
      return operand && withPage(operand, clause.scope).value;
    });
  }

  /** An offset, a length or a count. `clause` is the word before it. */
  wholeNumber(word: string, syntax: Expression, view: Viewpoint): Expr | undefined {
    return this.check(syntax, view, (clause) => {
      const operand = clause.value(syntax);
      if (!operand || (operand.type.kind === "decimal" && operand.type.scale <= 0))
        return operand?.value;
      return clause.scope.report(messages.notWhole(word, describeOperand(operand)), syntax.span);
    });
  }

  /** Reports that the expression being checked needs its own value. */
  reportLoop(span: Span | undefined = this.open.at(-1)?.span): undefined {
    this.setting.state.context.diagnostics.report(messages.needsItself(), span);
    return undefined;
  }

  private check(syntax: Expression, view: Viewpoint, read: (clause: Clause) => Expr | undefined) {
    const { open, setting } = this;
    const scope = this.scope(view);
    if (open.length >= MOST_DEPTH)
      return open.includes(syntax)
        ? this.reportLoop(syntax.span)
        : scope.report(messages.formulaTooLarge(MOST_DEPTH, MOST_PARTS), syntax.span);
    const { state } = setting;
    const { isClassic, classicFaults } = state;
    const faults = classicFaults.length;
    state.isClassic = false;
    open.push(syntax);
    const refuseAggregate = (written: string) => messages.aggregateInWhere(written, "a map");
    const value = read(clauseOf({ scope, refuseAggregate }));
    open.pop();
    state.isClassic = isClassic;
    classicFaults.length = faults;
    if (!value || sizeOf(value) <= MOST_PARTS) return value;
    return scope.report(messages.formulaTooLarge(MOST_DEPTH, MOST_PARTS), syntax.span);
  }
}

/** The groups around a line that is about a field. A group's own name is one of them. */
export function placeOf({ groups, name, isGroup }: Field): string[] {
  return isGroup ? [...groups, name] : [...groups];
}
