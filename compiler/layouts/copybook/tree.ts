import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import { orphanEntry, pictureOnGroup } from "../../diagnostics/messages/layouts.ts";
import { attempt } from "../cursor.ts";
import { type Entry, LEVEL, nameOf } from "./entry.ts";
import { type Inherited, type Shape, shapeOf } from "./storage.ts";

/** An entry with what belongs to it. */
export interface Item {
  readonly entry: Entry;
  readonly children: Item[];
  /** Level 88. */
  readonly conditions: Entry[];
  /** Level 66, in a record. */
  readonly aliases: Item[];
  /** Of an elementary item. Its boundary is absent unless it is synchronized. */
  shape?: Shape;
}

/** Stands in for an item with an error, so that later errors are found too. */
const PLACEHOLDER: Shape = {
  length: 1,
  storage: { kind: "zoned", scale: 0, sign: "trailing", blankIsZero: false },
};

/** Nests entries by level, and gives the records. Entries before any 01 make a nameless one. */
export function buildRecords(entries: readonly Entry[], diagnostics: Diagnostics): Item[] {
  const records: Item[] = [];
  let open: Item[] = [];
  let last: Item | undefined;
  for (const entry of entries) {
    const { level, span, file } = entry;
    if (level === LEVEL.condition || level === LEVEL.renames) {
      if (!last) diagnostics.report(orphanEntry(level), span);
      else if (level === LEVEL.condition) last.conditions.push(entry);
      else records[records.length - 1].aliases.push((last = itemOf(entry)));
      continue;
    }
    last = itemOf(entry);
    if (level === LEVEL.record || level === LEVEL.alone) {
      records.push(last);
      open = level === LEVEL.record ? [last] : [];
      continue;
    }
    if (open.length === 0 || open[0].entry.file !== file) {
      open = [itemOf({ level: LEVEL.record, span, file })];
      records.push(open[0]);
    }
    while (open[open.length - 1].entry.level >= level) open.pop();
    open[open.length - 1].children.push(last);
    open.push(last);
  }
  return withoutStrays(records);
}

/** Works out the bytes of every elementary item. */
export function shapeItems(records: Item[], decimalComma: boolean, diagnostics: Diagnostics): void {
  const remarked = new Set<string>();
  const visit = (item: Item, outer: Inherited) => {
    const { entry, children } = item;
    const { usage = outer.usage, sign = outer.sign, isSynchronized = outer.isSynchronized } = entry;
    for (const child of children) visit(child, { usage, sign, isSynchronized });
    if (children.length > 0) {
      if (entry.picture) diagnostics.report(pictureOnGroup(nameOf(entry)), entry.span);
      return;
    }
    const find = () => shapeOf(entry, outer, decimalComma);
    const shape = (entry.isBroken ? undefined : attempt(diagnostics, find)) ?? PLACEHOLDER;
    item.shape = isSynchronized ? shape : { ...shape, boundary: undefined };
    if (shape.remark && entry.name && !remarked.has(shape.remark.code)) {
      remarked.add(shape.remark.code);
      diagnostics.report(shape.remark, entry.picture?.span);
    }
  };
  for (const record of records) visit(record, {});
}

function itemOf(entry: Entry): Item {
  return { entry, children: [], conditions: [], aliases: [] };
}

/**
 * Level 77 is a program's variable, and no part of a record that stands beside it. A bare 01 is
 * left over when the copybook that follows it has its own.
 */
function withoutStrays(records: Item[]): Item[] {
  const real = records.filter(
    ({ entry, children }) =>
      entry.level === LEVEL.record && (children.length > 0 || entry.picture || entry.usage),
  );
  return real.length > 0 ? real : records;
}
