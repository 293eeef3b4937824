import { memoized } from "../../ir/walk.ts";
import type { Field, Layout, NamedCondition } from "../../layouts/layout.ts";
import { subscripted } from "../../syntax/items.ts";

/** Something that a name can mean, and the qualifiers that may come before it, outermost first. */
export interface Entry<T> {
  readonly target: T;
  readonly qualifiers: readonly string[];
}

export type NameIndex<T> = ReadonlyMap<string, readonly Entry<T>[]>;

export interface LayoutNames {
  readonly fields: NameIndex<Field>;
  readonly conditions: NameIndex<NamedCondition>;
}

const exactIndex = memoized(buildIndex);
const looseIndex = memoized((layout: Layout): LayoutNames => {
  const { fields, conditions } = exactIndex(layout);
  return { fields: loosened(fields), conditions: loosened(conditions) };
});

/** In a loose index, every name is hyphenated. */
export function indexNames(layout: Layout, isLoose = false): LayoutNames {
  return (isLoose ? looseIndex : exactIndex)(layout);
}

export function hyphenated(name: string): string {
  return name.replaceAll("_", "-");
}

function loosened<T>(index: NameIndex<T>): NameIndex<T> {
  const loose = new Map<string, Entry<T>[]>();
  for (const [name, entries] of index) {
    for (const { target, qualifiers } of entries)
      addTo(loose, hyphenated(name), { target, qualifiers: qualifiers.map(hyphenated) });
  }
  return loose;
}

function buildIndex(layout: Layout): LayoutNames {
  const fields = new Map<string, Entry<Field>[]>();
  for (const target of [...layout.fields, ...(layout.rules?.computed ?? [])]) {
    const name = target.name.toUpperCase();
    addTo(fields, name, { target, qualifiers: target.groups });
    const parts = target.stored && splitColumnName(name);
    if (parts && parts.name !== name) addTo(fields, parts.name, { ...parts, target });
  }
  const conditions = new Map<string, Entry<NamedCondition>[]>();
  for (const target of layout.conditions) {
    const { groups, name } = target.field;
    addTo(conditions, target.name, { target, qualifiers: [...groups, name] });
  }
  return { fields, conditions };
}

export function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Reads a stored column's name, such as `L.N(1)` or `CITY OF HOME`, as a query would write it. */
function splitColumnName(written: string): { name: string; qualifiers: string[] } | undefined {
  const steps = written
    .split(" OF ")
    .toReversed()
    .flatMap((path) => path.split("."));
  const names = steps.map((step) => step.replace(/\([\d,]+\)$/, ""));
  if (names.some((name) => name.includes("("))) return undefined;
  const subscripts = steps.flatMap((step, at) => step.slice(names[at].length).match(/\d+/g) ?? []);
  const name = subscripted(names[names.length - 1], subscripts.map(Number));
  return { name, qualifiers: names.slice(0, -1) };
}
