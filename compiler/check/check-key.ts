import type { KeyBound } from "../ir/program.ts";
import type { KeySyntax } from "../syntax/tree.ts";
import { convertLiteral } from "./convert-literal.ts";
import { resolveField } from "./resolve-field.ts";
import type { Scope } from "./scope.ts";

/** FROMKEY or TOKEY, which always names a field of the first source. */
export function checkKey(syntax: KeySyntax, scope: Scope): KeyBound | undefined {
  const [from] = scope.sides;
  const operand = resolveField(syntax.field, scope, [from]);
  const value = operand && convertLiteral(syntax.value, operand, scope, "prefix");
  if (!value) return undefined;
  const path = [...operand.element.field.groups, operand.name].join(".");
  const isDeclaredKey = from.resolved.keys.map(
    (key) => key !== undefined && `.${path}`.toUpperCase().endsWith(`.${key.toUpperCase()}`),
  );
  return { operand, value, isDeclaredKey };
}
