import * as messages from "../../diagnostics/messages/check.ts";
import type { KeyBound, Relation, Scan } from "../../ir/relation.ts";
import type { KeySyntax, SelectSyntax } from "../../syntax/tree.ts";
import { convertLiteral, facing } from "../expressions/convert-literal.ts";
import { loosely, matchFields } from "../names/match-name.ts";
import { resolveField } from "../names/resolve-field.ts";
import type { Scope } from "../names/scope.ts";
import type { DerivedSide } from "../names/side.ts";
import type { StoredSide } from "../names/stored-side.ts";

export type KeyBounds = Pick<Scan, "fromKey" | "toKey">;

/** FROMKEY and TOKEY always name fields of the first source. */
export function checkKeyBounds({ fromKey, toKey }: SelectSyntax, scope: Scope): KeyBounds {
  return { fromKey: fromKey && checkKey(fromKey, scope), toKey: toKey && checkKey(toKey, scope) };
}

function checkKey(syntax: KeySyntax, scope: Scope): KeyBound | undefined {
  const [from] = scope.sides;
  if (from.kind !== "stored") return scope.report(messages.keyOfQuery(), syntax.field.span);
  const isLoose =
    matchFields(syntax.field, [from]).length === 0 &&
    matchFields(loosely(syntax.field), [from]).length > 0;
  if (isLoose) scope.noteBeyondClassic("_ and - alike in a name", syntax.field.span);
  const operand = resolveField(isLoose ? loosely(syntax.field) : syntax.field, scope, [from]);
  const value = operand && convertLiteral(syntax.value, operand, scope, "prefix");
  if (!value) return undefined;
  if (operand.kind !== "field") return scope.report(messages.computedKey(), syntax.field.span);
  const path = [...operand.element.field.groups, operand.name].join(".");
  const isDeclaredKey = from.resolved.keys.map(
    (key) => key !== undefined && `.${path}`.toUpperCase().endsWith(`.${key.toUpperCase()}`),
  );
  return { key: facing(operand, [value]), value, isDeclaredKey };
}

/** A side's rows. Each UNNEST of a source stands directly above its scan. */
export function relationOf(side: StoredSide | DerivedSide, bounds?: KeyBounds): Relation {
  if (side.kind === "derived") return side.relation;
  const { source, columns, places, unnests, map, streamLength } = side;
  const scan: Relation = {
    kind: "scan",
    source,
    columns,
    places,
    rules: map?.rules,
    streamLength,
    ...bounds,
  };
  const input = unnests.reduce<Relation>((below, node) => ({ ...node, input: below }), scan);
  return source.layout.rules?.computed.length && map
    ? { kind: "project", input, columns: map.computed }
    : input;
}
