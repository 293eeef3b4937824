import type { UsedNames } from "../../sources/choose-file.ts";
import {
  isItem,
  type Expression,
  type FieldReference,
  type Item,
  type StatementSyntax,
} from "../../syntax/tree.ts";

/** The names that a statement may mean in one source. `prefixes` qualify each source's fields. */
export function usedNames(
  syntax: StatementSyntax,
  side: number,
  prefixes: readonly (readonly string[])[],
): UsedNames {
  const { select, join, fromKey, toKey, where, groupBy, having, orderBy } = syntax;
  const items = select.kind === "items" ? select.items : [];
  const aliases = new Set(
    items.map((one) => (one.kind === "item" ? one.alias?.toUpperCase() : "")),
  );
  const ofResult = [
    ...(groupBy?.items ?? []),
    ...itemsIn(having?.condition),
    ...(orderBy?.keys.map(({ item }) => item) ?? []),
  ];
  const references = [
    ...items.map((one) => (one.kind === "item" ? one.item : one.of)),
    ...itemsIn(where),
    ...ofResult.filter(({ written }) => !aliases.has(written)),
  ].flatMap(fieldIn);
  const keys = [
    ...(side === 0 ? [fromKey, toKey].flatMap((key) => key?.field ?? []) : []),
    ...itemsIn(join?.on)
      .filter((_, index) => index % 2 === side)
      .flatMap(fieldIn),
  ];
  const isOf = (which: number, { qualifiers }: FieldReference) =>
    prefixes[which].length > 0 && prefixes[which].every((part, at) => qualifiers[at] === part);
  const own = references.filter((one) => !join || isOf(side, one));
  const shared = references.filter((one) => join && !isOf(0, one) && !isOf(1, one));
  const pathOf = ({ name, qualifiers }: FieldReference) => [name, ...qualifiers];
  return { own: [...own, ...keys].map(pathOf), shared: shared.map(pathOf) };
}

function fieldIn(item: Item): FieldReference[] {
  if (item.kind === "field") return [item];
  return item.argument ? fieldIn(item.argument) : [];
}

function itemsIn(syntax: Expression | undefined): Item[] {
  if (syntax?.kind === "operation") return syntax.operands.flatMap(itemsIn);
  return syntax && isItem(syntax) ? [syntax] : [];
}
