// Finds a type's parent from the keys that its records repeat. Their order alone proves nothing.

import type { Element } from "../../layouts/element-types.ts";
import type { SampledRecord } from "../../sources/fit/record.ts";
import { elementsIn, isChoice, type Alternative, type Shape } from "../../sources/fit/shape.ts";
import { usedEnd } from "../../sources/fit/values.ts";
import type { Split } from "./split.ts";

/** Each record of a type has in `key` what the nearest earlier one of `parent` has in `parentKey`. */
export interface Parentage {
  readonly parent: Alternative;
  readonly key: Element;
  readonly parentKey: Element;
}

const FEWEST_FAMILIES = 3;
const MOST = { keys: 12, records: 2000 };

export function findParents(split: Split, record: Shape): Map<Alternative, Parentage> {
  const typed = split.kinds
    .flatMap(({ alternative, records }) => records.map((one) => ({ alternative, record: one })))
    .filter((one) => one.record.number > 0 && one.record.number <= MOST.records)
    .sort((a, b) => a.record.number - b.record.number);
  // A parent first appears before its children, which rules out cycles.
  const types = [...new Set(typed.flatMap(({ alternative }) => alternative ?? []))];
  const shared = record.filter((item): item is Element => !isChoice(item)).slice(0, MOST.keys);
  const keysOf = ({ shape }: Alternative) => [...shared, ...elementsIn(shape).slice(0, MOST.keys)];

  const parents = new Map<Alternative, Parentage>();
  for (const [at, child] of types.entries()) {
    const links = types.slice(0, at).flatMap((parent) => {
      const pairs: [SampledRecord, SampledRecord][] = [];
      let latest: SampledRecord | undefined;
      for (const one of typed) {
        if (one.alternative === parent) latest = one.record;
        else if (one.alternative === child && latest) pairs.push([one.record, latest]);
      }
      const all = typed.filter((one) => one.alternative === parent).map((one) => one.record);
      return keysOf(parent)
        .filter((parentKey) => identifies(parentKey, all))
        .flatMap((parentKey) => keysOf(child).map((key) => ({ parent, key, parentKey })))
        .filter((link) => isRepeated(link, pairs));
    });
    // A sibling repeats the parent's key too, so a later type needs a key of its own.
    const isInherited = ({ parent, parentKey }: Parentage) =>
      parents.get(parent)?.key === parentKey;
    const link = links.findLast((one) => !isInherited(one));
    if (link) parents.set(child, link);
  }
  return parents;
}

/** Whether a field changes from one record to the next, as an identifier does. */
function identifies(key: Element, records: readonly SampledRecord[]): boolean {
  const values = records.map((record) => valueOf(key, record));
  return values.filter((value, at) => value !== values[at - 1]).length > 0.5 * values.length;
}

function isRepeated(link: Parentage, pairs: readonly [SampledRecord, SampledRecord][]): boolean {
  const { key, parentKey } = link;
  if (!pairs.every(([child, parent]) => valueOf(key, child) === valueOf(parentKey, parent))) {
    return false;
  }
  return new Set(pairs.map(([child]) => valueOf(key, child))).size >= FEWEST_FAMILIES;
}

function valueOf(element: Element, record: SampledRecord): string {
  const bytes = record.bytesOf(element);
  return bytes.subarray(0, usedEnd(bytes, 0, bytes.length, record.page)).join();
}
