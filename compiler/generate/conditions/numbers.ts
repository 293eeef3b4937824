import { roundFloat } from "../../../runtime/values/float.ts";
import type { Comparison, Literal, Predicate } from "../../ir/condition.ts";
import { isAboutDates } from "../../ir/condition-parts.ts";
import { all, any, call, equal, inlineComment, joined, js, not, type Code } from "../code.ts";
import type { ScalarReading } from "../reading.ts";
import type { Row } from "../row.ts";
import { commonType, compare, convert, integerLiteral, isLossy } from "../scalars.ts";

/** A longer IN list is looked up in a set. */
export const MOST_COMPARED = 8;

type Of<Kind> = Extract<Predicate, { kind: Kind }>;
type NumberLiteral = Extract<Literal, { kind: "number" }>;

export function compareScalars(predicate: Of<"compare">, row: Row): Code {
  const { operand, comparison, other } = predicate;
  const options = { asDate: isAboutDates(predicate) };
  const left = row.scalar(operand, options);
  if (!("type" in other)) return compareWithLiteral(left, comparison, other, row);
  const right = row.scalar(other, options);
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
  const [a, b] = [left, right].map((side) => convert(side.code, side.type, type));
  return compare(a, comparison, b, canBeNull);
}

export function compareWithLiteral(
  { code, type, canBeNull }: ScalarReading,
  comparison: Comparison,
  literal: Literal,
  row: Row,
): Code {
  const same = valueOf(literal, type, row);
  if (same || literal.kind !== "number")
    return compare(code, comparison, same ?? js`NaN`, canBeNull);
  // The literal lies between two of the field's values. The field is still decoded, and so checked.
  if (comparison === "=" || comparison === "<>") {
    return compare(code, comparison, js`0.5 ${inlineComment("none of its values")}`, canBeNull);
  }
  const below = integerLiteral(atScale(literal, type).floor, type);
  return compare(code, comparison.startsWith("<") ? "<=" : ">", below);
}

export function scalarIn(predicate: Of<"in">, row: Row, wanted: boolean): Code {
  const { operand, values } = predicate;
  const { code, type, canBeNull } = row.scalar(operand, { asDate: isAboutDates(predicate) });
  const isDecoded = /^\w+$/.test(code.text);
  const value = isDecoded ? code : row.variable(operand, operand.name);
  const isFixed = ({ kind }: Literal): boolean => kind !== "relative";
  const codesOf = (literals: readonly Literal[]): Code[] =>
    literals.flatMap((literal) => valueOf(literal, type, row) ?? []);
  const fixed = codesOf(values.filter(isFixed));
  const relative = codesOf(values.filter((literal) => !isFixed(literal)));
  const lookUp = (codes: Code[], declare: (set: Code) => Code): Code[] =>
    codes.length > MOST_COMPARED
      ? [js`${declare(call("numberSet", js`[${joined(codes, ", ")}]`))}.has(${value})`]
      : codes.map((literal) => equal(value, literal));
  const tests = [
    ...lookUp(fixed, (set) => row.module.constant(`${operand.name} values`, set)),
    ...lookUp(relative, (set) => row.invariant(`${operand.name} dates`, set)),
  ];
  const isListed = any(tests);
  const outcome = wanted
    ? isListed
    : all([canBeNull ? not(call("isNull", value)) : undefined, not(isListed)]);
  return isDecoded ? outcome : js`((${value} = ${code}), ${outcome})`;
}

/** The value of the type that equals the literal, if there is one. */
function valueOf(literal: Literal, type: ScalarReading["type"], row: Row): Code | undefined {
  if (literal.kind === "bytes") return undefined;
  if (literal.kind === "relative") {
    const { days } = literal;
    const hint = days === 0 ? "today" : `days ${days < 0 ? "ago" : "ahead"} ${Math.abs(days)}`;
    const shift = days === 0 ? undefined : days < 0 ? js` - ${-days}` : js` + ${days}`;
    return row.invariant(hint, call("dateOf", js`settings.today${shift}`));
  }
  if (type.kind === "float") {
    return js`${roundFloat(Number(`${literal.unscaled}e${-literal.scale}`), type.precision)}`;
  }
  const { floor, isExact } = atScale(literal, type);
  return isExact ? integerLiteral(floor, type) : undefined;
}

function atScale({ unscaled, scale }: NumberLiteral, type: ScalarReading["type"]) {
  const places = (type.kind === "decimal" ? type.scale : 0) - scale;
  if (places >= 0) return { floor: unscaled * 10n ** BigInt(places), isExact: true };
  const unit = 10n ** BigInt(-places);
  const rest = ((unscaled % unit) + unit) % unit;
  return { floor: (unscaled - rest) / unit, isExact: rest === 0n };
}
