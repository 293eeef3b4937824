import type { Field, NamedCondition } from "../../layouts/layout.ts";
import { subscripted } from "../../syntax/items.ts";
import type { FieldReference } from "../../syntax/tree.ts";
import { type Entry, hyphenated, indexNames } from "./index-names.ts";
import type { Side } from "./side.ts";

/** One thing that a name fits. */
export interface Match<T> extends Entry<T> {
  readonly side: Side;
  readonly subscripts: readonly number[];
  /** Whether its qualifiers, if it has any, are just its source's alias. */
  readonly isPlain: boolean;
}

type Name = Pick<FieldReference, "name" | "qualifiers" | "subscripts"> & { isLoose?: boolean };

/** The same name, to be looked up with `_` and `-` alike. */
export function loosely<Given extends Name>(name: Given): Given {
  return { ...name, isLoose: true };
}
type Candidates<T> = Pick<Name, "subscripts"> & { readonly entries: readonly Entry<T>[] };

export function matchFields(name: Name, sides: readonly Side[]): Match<Field>[] {
  return match(name, sides, ({ layout }) => {
    const { fields } = indexNames(layout, name.isLoose);
    const key = name.isLoose ? hyphenated(name.name) : name.name;
    // A stored column has its subscripts in its name.
    const stored = name.subscripts.length > 0 && fields.get(subscripted(key, name.subscripts));
    if (stored) return { entries: stored, subscripts: [] };
    return { entries: fields.get(key) ?? [], subscripts: name.subscripts };
  });
}

/** Whether a name fits some sides only by a qualifier that a column had inside a derived table. */
export function fitsOnlyInside(name: Name, sides: readonly Side[]): boolean {
  const [first] = matchFields(name, sides);
  const [qualifier] = name.qualifiers;
  return first?.side.kind === "derived" && !!qualifier && qualifier !== first.side.prefix[0];
}

export function matchConditions(name: Name, sides: readonly Side[]): Match<NamedCondition>[] {
  return match(name, sides, ({ layout }) => ({
    entries:
      indexNames(layout, name.isLoose).conditions.get(
        name.isLoose ? hyphenated(name.name) : name.name,
      ) ?? [],
    subscripts: name.subscripts,
  }));
}

/**
 * A first qualifier is tried as an alias, then as a group, and then as the name of a data set. One
 * that a column had inside a derived table comes last.
 */
function match<T>(
  { qualifiers, isLoose }: Name,
  sides: readonly Side[],
  candidatesOf: (side: Side) => Candidates<T>,
): Match<T>[] {
  const within = (side: Side, prefix: readonly string[]): Match<T>[] => {
    if (!prefix.every((part, at) => qualifiers[at] === part)) return [];
    const groups = qualifiers.slice(prefix.length).map((one) => (isLoose ? hyphenated(one) : one));
    const isPlain = groups.length === 0 && (prefix.length === 0 || side.alias !== undefined);
    const { entries, subscripts } = candidatesOf(side);
    return fitting(entries, groups, side).map(({ target, qualifiers }) => {
      return { target, qualifiers, side, subscripts, isPlain };
    });
  };
  const isInner = (side: Side) => side.kind === "derived" && qualifiers.length > 0;
  const readings = [
    (side: Side) => (side.alias ? within(side, side.prefix) : []),
    (side: Side) => (isInner(side) ? [] : within(side, [])),
    (side: Side) => within(side, side.prefix),
    (side: Side) => (isInner(side) ? within(side, []) : []),
  ];
  for (const reading of readings) {
    const matches = ([] as Match<T>[]).concat(...sides.map(reading));
    if (matches.length > 0) return matches;
  }
  return [];
}

/** A fully qualified name beats partial matches, or there would be no way to write it. */
function fitting<T>(entries: readonly Entry<T>[], groups: readonly string[], side: Side) {
  const fits = entries.filter(({ qualifiers }) => isSubsequence(groups, qualifiers));
  const exact = fits.filter(({ qualifiers }) => qualifiers.length === groups.length);
  const isInFull = groups.length > 0 || side.layout.fields.at(0)?.stored !== undefined;
  return isInFull && exact.length > 0 ? exact : fits;
}

function isSubsequence(some: readonly string[], all: readonly string[]): boolean {
  let found = 0;
  for (const name of all) if (name === some[found]) found++;
  return found === some.length;
}
