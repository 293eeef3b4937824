import * as messages from "../../diagnostics/messages/check.ts";
import { MAX_TIME_SCALE } from "../../../runtime/values/times.ts";
import { canCast, spelledWidth } from "../../functions/entries/conversions.ts";
import { apply, nullOf } from "../../functions/table.ts";
import { pagelessText, textLike } from "../../functions/typing.ts";
import type { Expr } from "../../ir/expr.ts";
import { DATE, decimalType, DOUBLE, type Type } from "../../ir/types.ts";
import type { CastSyntax, TypeSyntax } from "../../syntax/tree.ts";
import { describeOperand } from "../names/operand.ts";
import type { Clause } from "./clause.ts";
import { inOnePage } from "./code-pages.ts";
import { isUntyped } from "./literal.ts";

/** The length of a VARCHAR parameter that is given none. */
const VARCHAR_WIDTH = 1024;

export function declaredType(syntax: TypeSyntax): Type {
  switch (syntax.name) {
    case "DECIMAL":
      return decimalType(syntax.digits, syntax.scale);
    case "INTEGER":
      return { ...decimalType(10, 0), bits: 32 };
    case "BIGINT":
      return { ...decimalType(19, 0), bits: 64 };
    case "DOUBLE":
      return DOUBLE;
    case "CHAR":
    case "VARCHAR":
      return pagelessText(syntax.length ?? VARCHAR_WIDTH);
    case "DATE":
      return DATE;
    case "TIME":
    case "TIMESTAMP":
      return {
        kind: syntax.name === "TIME" ? "time" : "timestamp",
        scale: MAX_TIME_SCALE,
        trimsZeros: true,
      };
  }
}

export function checkCast(
  { operand: syntax, type: written, isLenient, span }: CastSyntax,
  clause: Clause,
): Expr | undefined {
  const operand = clause.value(syntax);
  if (!operand) return undefined;
  const type = castType(written, operand.type);
  if (isUntyped(operand.value)) return nullOf(type);
  if (!canCast(operand.type, type)) {
    return clause.scope.report(
      messages.badCast(describeOperand(operand), written.name),
      span,
      operand,
    );
  }
  const [value] = operand.type.kind === "text" ? inOnePage([operand.value]) : [operand.value];
  return apply(isLenient ? "TRY_CAST" : "CAST", [value], type);
}

/** Where the type leaves something open, the value keeps what it has. */
function castType(written: TypeSyntax, from: Type): Type {
  const type = declaredType(written);
  if ("length" in written || type.kind === "text") {
    return textLike(from, ("length" in written ? written.length : undefined) ?? spelledWidth(from));
  }
  if ((type.kind !== "time" && type.kind !== "timestamp") || from.kind === "text") return type;
  return {
    ...(from.kind === "time" || from.kind === "timestamp" ? from : { scale: 0 }),
    kind: type.kind,
  };
}
