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

const indexes = new WeakMap<Layout, LayoutNames>();

export function indexNames(layout: Layout): LayoutNames {
  const index = indexes.get(layout) ?? buildIndex(layout);
  indexes.set(layout, index);
  return index;
}

function buildIndex(layout: Layout): LayoutNames {
  const fields = new Map<string, Entry<Field>[]>();
  for (const target of layout.fields) {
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
