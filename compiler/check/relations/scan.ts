import type { KeyBound, Scan } from "../../ir/relation.ts";
import type { KeySyntax, StatementSyntax } from "../../syntax/tree.ts";
import { convertLiteral, facing } from "../expressions/convert-literal.ts";
import { resolveField } from "../names/resolve-field.ts";
import type { Scope, Side } from "../names/scope.ts";

type KeyBounds = Pick<Scan, "fromKey" | "toKey">;

/** FROMKEY and TOKEY always name fields of the first source. */
export function checkKeyBounds({ fromKey, toKey }: StatementSyntax, scope: Scope): KeyBounds {
  return { fromKey: fromKey && checkKey(fromKey, scope), toKey: toKey && checkKey(toKey, scope) };
}

function checkKey(syntax: KeySyntax, scope: Scope): KeyBound | undefined {
  const [from] = scope.sides;
  const operand = resolveField(syntax.field, scope, [from]);
  const value = operand && convertLiteral(syntax.value, operand, scope, "prefix");
  if (!value) return undefined;
  const path = [...operand.element.field.groups, operand.name].join(".");
  const isDeclaredKey = from.resolved.keys.map(
    (key) => key !== undefined && `.${path}`.toUpperCase().endsWith(`.${key.toUpperCase()}`),
  );
  return { key: facing(operand, [value]), value, isDeclaredKey };
}

/** Call this last, when every clause has asked for its fields. */
export function scanOf(side: Side, scope: Scope, bounds?: KeyBounds): Scan {
  const columns = new Map(scope.fieldsOf(side).map(({ column, element }) => [column, element]));
  return { kind: "scan", source: side.source, columns, ...bounds };
}
