import type { Subscript } from "../../layouts/element-types.ts";
import type { Field, NamedCondition, RecordType } from "../../layouts/layout.ts";
import { least, nearest } from "../../layouts/parsing/field-index.ts";
import { subscripted } from "../../syntax/items.ts";
import type { FieldReference } from "../../syntax/tree.ts";
import { addTo, type Entry, hyphenated, indexNames } from "./index-names.ts";
import { isUnnest, recordOf, type Side } from "./side.ts";
import { boundSubscripts, distanceTo } from "./viewpoint.ts";

/** One thing that a name fits. */
export interface Match<T> extends Entry<T> {
  readonly side: Side;
  /** Those that the side gives come before those that were written. */
  readonly subscripts: readonly Subscript[];
  /** For a shared field: the type that qualifies it, and so says which record is meant. */
  readonly holder?: RecordType;
  /** Whether its qualifiers, if it has any, are just its source's alias. */
  readonly isPlain: boolean;
}

interface Name extends Pick<FieldReference, "name" | "qualifiers" | "subscripts"> {
  readonly isLoose?: boolean;
  /** Set in UNNEST, where a name has one subscript too few. */
  readonly isTable?: boolean;
}

type Target = Field | NamedCondition;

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
function match<T extends Target>(
  { qualifiers, isLoose, isTable }: Name,
  sides: readonly Side[],
  candidatesOf: (side: Side) => Candidates<T>,
): Match<T>[] {
  const spelt = (name: string) => (isLoose ? hyphenated(name) : name);
  const within = (side: Side, { prefix, alias }: Pick<Side, "prefix" | "alias">): Match<T>[] => {
    if (!prefix.every((part, at) => qualifiers[at] === part)) return [];
    const groups = qualifiers.slice(prefix.length).map(spelt);
    const isPlain = groups.length === 0 && (prefix.length === 0 || alias !== undefined);
    const { entries, subscripts: written } = candidatesOf(side);
    const own = fitting(entries, groups, side);
    const types = own.length === 0 && side.kind !== "derived" ? side.view.types : [];
    const holder = types.find(({ name }) => spelt(name) === groups[0]);
    const shared = entries.filter(({ target }) => !fieldOf(target).types?.length);
    return (holder ? fitting(shared, groups.slice(1), side) : own).map((entry) => {
      const field = fieldOf(entry.target);
      const most = isUnnest(side) ? Infinity : field.tables.length - written.length;
      const bound = side.kind === "view" ? boundSubscripts(field, side.view, most) : [];
      return { ...entry, side, subscripts: [...bound, ...written], holder, isPlain };
    });
  };
  // The name of its source qualifies an element's fields too.
  const namesOf = (side: Side) => (isUnnest(side) ? [side, side.record] : [side]);
  const prefixed = (side: Side, isWanted: (named: Side) => unknown) =>
    namesOf(side)
      .filter(isWanted)
      .flatMap((named) => within(side, named));
  const bare = { prefix: [] };
  const isInner = (side: Side) => side.kind === "derived" && qualifiers.length > 0;
  const readings = [
    (side: Side) => prefixed(side, ({ alias }) => alias),
    (side: Side) => (isInner(side) ? [] : within(side, bare)),
    (side: Side) => prefixed(side, () => true),
    (side: Side) => (isInner(side) ? within(side, bare) : []),
  ];
  for (const reading of readings) {
    const matches = ([] as Match<T>[]).concat(...sides.map(reading));
    if (matches.length > 0) return preferred(matches, Number(!!isTable));
  }
  return [];
}

function fieldOf(target: Target): Field {
  return "field" in target ? target.field : target;
}

/**
 * Chooses among a source's own matches. Once a table is unnested, those win that have the right
 * number of subscripts. Then the nearest record wins, and in a map the nearest group.
 */
function preferred<T extends Target>(matches: Match<T>[], spare: number): Match<T>[] {
  const bySource = new Map<Side, Match<T>[]>();
  for (const one of matches)
    addTo(bySource, one.side.kind === "derived" ? one.side : recordOf(one.side), one);
  return [...bySource.values()].flatMap((own) => {
    const [{ side }] = own;
    if (own.length === 1 || side.kind === "derived") return own;
    const misfit = ({ target, subscripts }: Match<T>) =>
      Math.abs(fieldOf(target).tables.length - spare - subscripts.length);
    const fits = own.some((one) => isUnnest(one.side)) ? least(own, misfit) : own;
    const near = least(fits, ({ target }) => distanceTo(fieldOf(target), side.view));
    return nearest(near, side.view.near ?? [], ({ target }) => fieldOf(target));
  });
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
