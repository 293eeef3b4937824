import * as messages from "../../diagnostics/messages/check.ts";
import { MAX_TIME_SCALE } from "../../../runtime/values/times.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import { convertedLiteral } from "../../functions/entries/conversions.ts";
import {
  booleanLiteral,
  numberLiteral,
  pagelessLiteral,
  textLiteral,
} from "../../functions/literals.ts";
import { apply, isCall, nullOf } from "../../functions/table.ts";
import { computedDecimal, textIn } from "../../functions/typing.ts";
import type { Expr } from "../../ir/expr.ts";
import { DATE } from "../../ir/types.ts";
import type { Keyword, LiteralSyntax, TypedLiteral } from "../../syntax/tree.ts";
import type { Scope } from "../names/scope.ts";

/** The type of NULL where nothing gives it another. */
const UNTYPED = computedDecimal(1, 0);

export function isUntyped(expr: Expr): boolean {
  return expr.type === UNTYPED && isCall(expr, "NULL");
}

/** A literal that is compared with no field, and so has the type that it was written in. */
export function checkLiteral(
  syntax: LiteralSyntax | TypedLiteral | Keyword,
  scope: Scope,
): Expr | undefined {
  switch (syntax.kind) {
    case "text":
      return pagelessLiteral(syntax.text.normalize());
    case "bytes":
      return textLiteral(syntax.bytes, { ...textIn(scope.from.attributes.page, 1), isHex: true });
    case "number":
      return numberLiteral(syntax.unscaled, syntax.scale);
    case "relative":
      return apply("TODAY", [numberLiteral(BigInt(syntax.days))]);
    case "keyword":
      return syntax.name === "NULL" ? nullOf(UNTYPED) : booleanLiteral(syntax.name === "TRUE");
    case "typed":
      return momentLiteral(
        syntax.text,
        syntax.type.toLowerCase() as Lowercase<typeof syntax.type>,
        syntax.span,
        scope,
      );
  }
}

/** A date, time or timestamp from its text. It has as many decimals as were written. */
export function momentLiteral(
  text: string,
  kind: "date" | "time" | "timestamp",
  span: Span,
  scope: Scope,
): Expr | undefined {
  const scale = Math.min(/\.(\d*)/.exec(text)?.[1].length ?? 0, MAX_TIME_SCALE);
  const literal = convertedLiteral(pagelessLiteral(text), kind === "date" ? DATE : { kind, scale });
  return literal ?? scope.report(messages.badMoment(text, kind), span);
}
