import type { Diagnostics } from "../../../diagnostics/diagnostic.ts";
import { orphanEntry, pictureOnGroup } from "../../../diagnostics/messages/layouts.ts";
import { attempt } from "../../parsing/failure.ts";
import { type Entry, LEVEL, nameOf } from "../entries/entry.ts";
import { type Inherited, type ItemStorage, itemStorageOf } from "../entries/usage.ts";

/** A data item: its entry, and the entries that are subordinate to it. */
export interface Item {
  readonly entry: Entry;
  readonly children: Item[];
  /** The item's level-88 condition names. */
  readonly conditions: Entry[];
  /** A record's level-66 RENAMES entries. */
  readonly aliases: Item[];
  /** Only an elementary item has this. It has a boundary only if the item is SYNCHRONIZED. */
  itemStorage?: ItemStorage;
}

/** Stands in for an item with an error, so that later errors are found too. */
const PLACEHOLDER: ItemStorage = {
  length: 1,
  storage: { kind: "zoned", scale: 0, sign: "trailing", blankIsZero: false },
};

/**
 * Nests entries by level number into records. Entries before any level 01 form an unnamed record.
 */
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
    if (level === LEVEL.record || level === LEVEL.independent) {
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
  return withoutNonRecords(records);
}

export function isRecord({ entry }: Item): boolean {
  return entry.level === LEVEL.record || entry.level === LEVEL.independent;
}

/** Puts the records of each file (FD) in one unnamed record, in which they follow one another. */
export function joinedByFile(records: readonly Item[]): Item[] {
  const joined = new Map<string | undefined, Item>();
  for (const record of records) {
    const { span, file } = record.entry;
    const whole = joined.get(file) ?? itemOf({ level: LEVEL.record, span, file });
    joined.set(file, whole);
    whole.children.push(record);
  }
  return [...joined.values()];
}

/** Sets the storage of every elementary item. */
export function assignStorage(
  records: Item[],
  decimalComma: boolean,
  diagnostics: Diagnostics,
): void {
  const reportedCodes = new Set<string>();
  const visit = (item: Item, outer: Inherited) => {
    const { entry, children } = item;
    const { usage = outer.usage, sign = outer.sign, isSynchronized = outer.isSynchronized } = entry;
    for (const child of children) visit(child, { usage, sign, isSynchronized });
    if (children.length > 0) {
      if (entry.picture) diagnostics.report(pictureOnGroup(nameOf(entry)), entry.span);
      return;
    }
    const find = () => itemStorageOf(entry, outer, decimalComma);
    const itemStorage = (entry.hasError ? undefined : attempt(diagnostics, find)) ?? PLACEHOLDER;
    item.itemStorage = isSynchronized ? itemStorage : { ...itemStorage, boundary: undefined };
    if (itemStorage.message && entry.name && !reportedCodes.has(itemStorage.message.code)) {
      reportedCodes.add(itemStorage.message.code);
      diagnostics.report(itemStorage.message, entry.picture?.span);
    }
  };
  for (const record of records) visit(record, {});
}

function itemOf(entry: Entry): Item {
  return { entry, children: [], conditions: [], aliases: [] };
}

/**
 * Drops top-level items that are not records, unless nothing else is left. A level 77 is a program
 * variable. An empty level 01 is left behind when the copybook after it has its own 01.
 */
function withoutNonRecords(records: Item[]): Item[] {
  const real = records.filter(
    ({ entry, children }) =>
      entry.level === LEVEL.record && (children.length > 0 || entry.picture || entry.usage),
  );
  return real.length > 0 ? real : records;
}
