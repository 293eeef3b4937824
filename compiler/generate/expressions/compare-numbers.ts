import { roundFloat } from "../../../runtime/values/numbers/float.ts";
import { MOST_COMPARED } from "../../functions/entries/conditions.ts";
import { unscaledOf } from "../../functions/literals.ts";
import { exprText } from "../../functions/print.ts";
import { scaleOf } from "../../functions/typing.ts";
import type { Call, Comparison, Expr, Literal } from "../../ir/expr.ts";
import type { ScalarType } from "../../ir/types.ts";
import { all, any, call, type Code, equal, inlineComment, joined, js, not } from "../../js/code.ts";
import type { ScalarReading } from "./reading.ts";
import type { Row } from "./row.ts";
import { commonType, compare, convert, integerLiteral, isLossy } from "./scalars.ts";

export function compareScalars(a: Expr, comparison: Comparison, b: Expr, row: Row): Code {
  const left = row.scalar(a);
  if (b.kind === "literal") return compareWithLiteral(left, comparison, b);
  const right = row.scalar(b);
  const type = commonType(left.type, right.type);
  const canBeNull = left.canBeNull || right.canBeNull;
  if (isLossy(left.type, type)) {
    const order = call("compareWithFloat", left.code, left.type.scale, right.code);
    return compare(order, comparison, js`0`, canBeNull);
  }
  if (isLossy(right.type, type)) {
    const order = call("compareWithFloat", right.code, right.type.scale, left.code);
    return compare(js`0`, comparison, order, canBeNull);
  }
  const [x, y] = [left, right].map((side) => convert(side.code, side.type, type));
  return compare(x, comparison, y, canBeNull);
}

function compareWithLiteral(
  { code, type, canBeNull }: ScalarReading,
  comparison: Comparison,
  literal: Literal,
): Code {
  const same = equalValue(literal, type);
  if (same) return compare(code, comparison, same, canBeNull);
  // The literal lies between two of the field's values. The field is still decoded, and so checked.
  if (comparison === "=" || comparison === "<>") {
    return compare(code, comparison, js`0.5 ${inlineComment("none of its values")}`, canBeNull);
  }
  const below = integerLiteral(atScale(literal, type).floor, type);
  return compare(code, comparison.startsWith("<") ? "<=" : ">", below);
}

export function scalarIn({ args: [subject, ...values] }: Call, row: Row, wanted: boolean): Code {
  const { code, type, canBeNull } = row.scalar(subject);
  const name = exprText(subject);
  const value = code.name ? code : row.variable(subject, name);
  const fixed = values.flatMap((one) => (one.kind === "literal" && equalValue(one, type)) || []);
  const invariant = values.flatMap((one) => (one.kind === "literal" ? [] : row.scalar(one).code));
  const lookUp = (codes: Code[], declare: (set: Code) => Code): Code[] =>
    codes.length > MOST_COMPARED
      ? [js`${declare(call("numberSet", js`[${joined(codes, ", ")}]`))}.has(${value})`]
      : codes.map((literal) => equal(value, literal));
  const isListed = any([
    ...lookUp(fixed, (set) => row.module.constant(`${name} values`, set)),
    ...lookUp(invariant, (set) => row.invariant(`${name} dates`, set)),
  ]);
  const outcome = wanted
    ? isListed
    : all([canBeNull ? not(call("isNull", value)) : undefined, not(isListed)]);
  return value === code ? outcome : js`((${value} = ${code}), ${outcome})`;
}

/** The value of the type that equals the literal, if there is one. */
function equalValue(literal: Literal, type: ScalarType): Code | undefined {
  if (type.kind === "float") {
    const value = Number(`${unscaledOf(literal)}e${-scaleOf(literal.type)}`);
    return js`${roundFloat(value, type.precision)}`;
  }
  const { floor, isExact } = atScale(literal, type);
  return isExact ? integerLiteral(floor, type) : undefined;
}

function atScale(literal: Literal, type: ScalarType): { floor: bigint; isExact: boolean } {
  const unscaled = unscaledOf(literal);
  const places = scaleOf(type) - scaleOf(literal.type);
  if (places >= 0) return { floor: unscaled * 10n ** BigInt(places), isExact: true };
  const unit = 10n ** BigInt(-places);
  const rest = ((unscaled % unit) + unit) % unit;
  return { floor: (unscaled - rest) / unit, isExact: rest === 0n };
}
