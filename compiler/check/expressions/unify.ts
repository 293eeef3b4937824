import * as messages from "../../diagnostics/messages/check.ts";
import { textOfLiteral } from "../../functions/literals.ts";
import { apply, nullOf } from "../../functions/table.ts";
import { scaleOf, textLike, wholeDigits, widestType } from "../../functions/typing.ts";
import type { Expr } from "../../ir/expr.ts";
import type { Type } from "../../ir/types.ts";
import { computed, describeOperand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import { allValid, type Argument } from "./clause.ts";
import { inOnePage } from "./code-pages.ts";
import { isUntyped, momentLiteral } from "./literal.ts";

const MOMENTS = ["date", "time", "timestamp"] as const;
type Moment = (typeof MOMENTS)[number];

export function isMoment(kind: Type["kind"]): kind is Moment {
  return MOMENTS.includes(kind as Moment);
}

/** The same value as a type of its own kind, or as a wider kind. */
export function convertTo(value: Expr, type: Type): Expr {
  const from = value.type;
  if (isUntyped(value)) return nullOf(type);
  const isSame =
    from.kind === type.kind &&
    scaleOf(from) === scaleOf(type) &&
    wholeDigits(from) <= wholeDigits(type);
  return isSame ? value : apply("CONVERT", [value], type);
}

/** Reads a text literal as the kind of date or time that is wanted. Other values stay as they are. */
export function asMoment(
  argument: Argument,
  kind: Type["kind"],
  scope: Scope,
): Argument | undefined {
  const { value, span, name } = argument;
  if (!isMoment(kind) || value.kind !== "literal" || value.type.kind !== "text") return argument;
  const text = textOfLiteral(value);
  const literal = momentLiteral(
    text,
    kind === "date" && text.includes(":") ? "timestamp" : kind,
    span,
    scope,
  );
  return literal && { ...computed(literal, name), span };
}

/** Brings values to one kind and scale, or to one code page. `what` names the form that needs it. */
export function unify(given: readonly Argument[], what: string, scope: Scope): Expr[] | undefined {
  const moment = given.find(({ type }) => isMoment(type.kind))?.type.kind ?? "text";
  const all = allValid(given.map((one) => asMoment(one, moment, scope)));
  const typed = all?.filter(({ value }) => !isUntyped(value));
  if (!all || !typed?.length) return all?.map(({ value }) => value);
  const [first] = typed;
  const odd = typed.find(({ type }) => familyOf(type) !== familyOf(first.type));
  if (odd)
    return scope.report(
      messages.unlikeValues(what, describeOperand(first), describeOperand(odd)),
      odd.span,
      first,
      odd,
    );
  if (first.type.kind === "text") {
    const isHex = typed.every(({ type }) => type.kind === "text" && type.isHex);
    const texts = inOnePage(
      typed.map(({ value }) => value),
      isHex,
    );
    const none = nullOf({ ...textLike(texts[0].type, 1), isHex });
    let next = 0;
    return all.map(({ value }) => (isUntyped(value) ? none : texts[next++]));
  }
  const types = typed.map(({ type }) => type);
  const stamps = types.filter(({ kind }) => kind === "timestamp");
  const type = widestType(stamps.length > 0 ? stamps : types);
  return all.map(({ value }) => convertTo(value, type));
}

/** Values of one family can be compared. */
export function familyOf({ kind }: Type): Type["kind"] {
  return kind === "float" ? "decimal" : kind === "timestamp" ? "date" : kind;
}
