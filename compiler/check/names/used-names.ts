import type { UsedNames } from "../../sources/choose-file.ts";
import {
  type Expression,
  type FieldReference,
  type FromSyntax,
  isItem,
  type Item,
  type SelectSyntax,
} from "../../syntax/tree.ts";
import { operandsOf } from "../../syntax/walk.ts";

/** The names that a query may mean in one of its sides. `prefixes` qualify each side's fields. */
export function usedNames(
  syntax: SelectSyntax,
  side: number,
  prefixes: readonly (readonly string[])[],
  isSubquery: boolean,
): UsedNames {
  const { select, from, fromKey, toKey, where, groupBy, having, orderBy } = syntax;
  const items = select.kind === "items" ? select.items : [];
  const aliases = new Set(
    items.map((one) => (one.kind === "item" ? one.alias?.toUpperCase() : "")),
  );
  const ofResult = [
    ...(groupBy?.items ?? []),
    having?.condition,
    ...(orderBy?.keys.map(({ item }) => item) ?? []),
  ];
  const pairs = pairedNames(from);
  const references = [
    ...items.flatMap((one) => itemsIn(one.kind === "item" ? one.item : one.of)),
    ...itemsIn(where),
    ...ofResult.flatMap(itemsIn).filter(({ written }) => !aliases.has(written)),
    ...(pairs ? [] : conditionsIn(from).flatMap(itemsIn)),
  ].flatMap(fieldsIn);
  const keys = [
    ...(side === 0 ? [fromKey, toKey].flatMap((key) => key?.field ?? []) : []),
    ...(pairs?.filter((_, index) => index % 2 === side) ?? []),
  ];

  const isOf = (prefix: readonly string[], { qualifiers }: FieldReference) =>
    prefix.length > 0 && prefix.every((part, at) => qualifiers[at] === part);
  const isAlone = prefixes.length === 1 && !isSubquery;
  const own = references.filter((one) => isAlone || isOf(prefixes[side], one));
  const shared = references.filter(
    (one) => !isAlone && !prefixes.some((prefix) => isOf(prefix, one)),
  );
  const pathOf = ({ name, qualifiers }: FieldReference) => [name, ...qualifiers];
  return { own: [...own, ...keys].map(pathOf), shared: shared.map(pathOf) };
}

/** The names in the ON of a classic join, which are of the first and the second side by turns. */
function pairedNames(from: FromSyntax): FieldReference[] | undefined {
  if (from.kind !== "join" || from.left.kind === "join") return undefined;
  if (from.right.kind === "join" || from.right.kind === "unnest") return undefined;
  const names = itemsIn(from.on).flatMap(fieldsIn);
  const aliases = [from.left.alias?.name, from.right.alias?.name].filter(Boolean);
  const isPaired = (term: Expression): boolean =>
    term.kind === "operation" &&
    (term.operator === "AND"
      ? term.operands.every(isPaired)
      : term.operator === "=" && term.operands.every(({ kind }) => kind === "field"));
  const isBare = names.every(({ qualifiers }) => !aliases.includes(qualifiers[0]));
  return from.on && isPaired(from.on) && isBare ? names : undefined;
}

function conditionsIn(from: FromSyntax): (Expression | undefined)[] {
  if (from.kind === "unnest") return [from.table];
  return from.kind === "join"
    ? [...conditionsIn(from.left), ...conditionsIn(from.right), from.on]
    : [];
}

function fieldsIn(item: Item): FieldReference[] {
  if (item.kind === "aggregate") return itemsIn(item.argument).flatMap(fieldsIn);
  // A word such as NULL is no evidence of a field.
  return item.orElse && item.subscripts.length === 0 ? [] : [item];
}

function itemsIn(syntax: Expression | undefined): Item[] {
  if (!syntax) return [];
  return isItem(syntax) ? [syntax] : operandsOf(syntax).flatMap(itemsIn);
}
