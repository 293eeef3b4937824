import type { Diagnostics } from "../../../diagnostics/diagnostic.ts";
import { redefinedVarying, unknownName } from "../../../diagnostics/messages/layouts.ts";
import { tablesOf } from "../../elements.ts";
import type {
  Declarations,
  Draft,
  Field,
  InitialValue,
  NamedCondition,
  Table,
} from "../../layout.ts";
import { MAX_RECORD_LENGTH, recordTooLong } from "../../limits.ts";
import { FieldIndex } from "../../parsing/field-index.ts";
import type { Placement } from "../../placement.ts";
import { LEVEL, nameOf, type Occurs } from "../entries/entry.ts";
import { DependingOnResolver } from "./depending-on.ts";
import {
  elementary,
  firstBoundary,
  type Allocation,
  type Position,
  finishTable,
  roundUp,
} from "./positions.ts";
import { renamedField } from "./renames.ts";
import { isRecord, type Item, joinedByFile } from "./tree.ts";
import { markVarchar } from "./varchar.ts";

type Enclosing = Pick<Field, "groups" | "tables" | "inStar">;

/** Gives each item its offset. Each record is an alternative view, starting at offset 0. */
export function allocateRecords(
  levels: readonly Item[],
  level01: Placement["level01"],
  diagnostics: Diagnostics,
): Declarations {
  const allocator = new Allocator(diagnostics);
  const lengths = new Map<string | undefined, number>();
  const records = level01 === "consecutive" ? joinedByFile(levels) : levels;
  const ends = records.map((record) => {
    const { file } = record.entry;
    const end = allocator.record(record, !lengths.has(file) && !lengths.has(undefined));
    lengths.set(file, Math.max(lengths.get(file) ?? 0, end.offset));
    return end;
  });
  const files = [...lengths].filter((entry): entry is [string, number] => entry[0] !== undefined);
  return {
    // If any record is outside an FD, the layout offers no choice of files.
    files: lengths.has(undefined) ? undefined : new Map(files),
    length: ends.reduce((longest, end) => Math.max(longest, end.offset), 0),
    fields: allocator.fields.all,
    conditions: allocator.conditions,
    initials: allocator.initials,
    counts: allocator.counts.chosen,
    parts: ends.map(({ offset, varying }, at) => {
      const { name, file } = records[at].entry;
      return { start: 0, end: { offset, varyingBefore: varying }, level01: { name, file } };
    }),
    varying: ends.length === 1 ? ends[0].varying : undefined,
  };
}

class Allocator {
  readonly fields = new FieldIndex();
  readonly conditions: NamedCondition[] = [];
  readonly initials: InitialValue[] = [];
  readonly counts: DependingOnResolver;
  private readonly diagnostics: Diagnostics;
  /** The 01 level that is being placed, and its offset, from which SYNCHRONIZED items align. */
  private recordName?: string;
  private origin = 0;
  /** Checks that must wait until the record's length is known. */
  private readonly deferred: ((length: number) => void)[] = [];
  private isTooLong = false;

  constructor(diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
    this.counts = new DependingOnResolver(this.fields, diagnostics);
  }

  record(record: Item, inStar: boolean): Position {
    const { end } = this.allocate(record, { offset: 0 }, { groups: [], tables: [], inStar });
    for (const check of this.deferred.splice(0)) check(end.offset);
    return end;
  }

  private allocate(item: Item, start: Position, enclosing: Enclosing): Allocation {
    if (isRecord(item)) return this.level01(item, start, enclosing);
    return this.item(item, start, enclosing);
  }

  private level01(record: Item, start: Position, enclosing: Enclosing): Allocation {
    this.recordName = record.entry.name;
    this.origin = start.offset;
    const first = this.fields.all.length;
    const allocation = this.item(record, start, enclosing);
    const own = new FieldIndex(record.aliases.length > 0 ? this.fields.all.slice(first) : []);
    for (const alias of record.aliases) {
      const field = renamedField(alias.entry, this.recordName, own, this.diagnostics);
      if (field) this.declare(alias, { ...field, file: record.entry.file });
    }
    return { ...allocation, openGroups: [] };
  }

  private item(item: Item, start: Position, enclosing: Enclosing): Allocation {
    const { entry, itemStorage } = item;
    const table = entry.occurs && this.table(entry.occurs, start, enclosing.tables);
    const inner = { offset: start.offset, varying: table ? undefined : start.varying };
    const field: Draft<Field> = {
      name: nameOf(entry),
      groups: enclosing.groups,
      offset: start.offset,
      length: 0,
      storage: itemStorage?.storage ?? { kind: "char" },
      pictureDigits: itemStorage?.pictureDigits,
      tables: table ? [...enclosing.tables, table] : enclosing.tables,
      isGroup: !itemStorage,
      isRecord: entry.level === LEVEL.record || undefined,
      inStar: enclosing.inStar && Boolean(itemStorage),
      varyingBefore: inner.varying,
      file: entry.file,
      span: entry.span,
    };
    this.declare(item, field);
    const groups = entry.name ? [...enclosing.groups, entry.name] : enclosing.groups;
    const content = itemStorage
      ? elementary(inner, itemStorage.length, itemStorage.boundary)
      : this.children(item.children, inner, { ...enclosing, groups, tables: field.tables });
    field.length = content.end.offset - start.offset;
    if (!itemStorage) {
      field.members = content.members;
      field.varyingWithin = tablesOf(content.end.varying, inner.varying);
      markVarchar(item, field);
    }
    const end = table ? finishTable(table, field, content.boundary) : content.end;
    return {
      end: this.withinLimit(end, start, item),
      boundary: content.boundary,
      members: entry.name ? [field] : content.members,
      openGroups: itemStorage || table ? [] : [field, ...content.openGroups],
    };
  }

  private children(items: readonly Item[], start: Position, enclosing: Enclosing): Allocation {
    const starts = new Map<string, Position>();
    const members: Field[] = [];
    let end = start;
    let latestStart = start;
    let boundary = 1;
    let openGroups: Allocation["openGroups"] = [];
    for (const item of items) {
      const shared = this.redefined(item, starts, start);
      if (!shared) {
        const alignment = isRecord(item) ? 1 : firstBoundary(item);
        const offset = this.origin + roundUp(end.offset - this.origin, alignment);
        for (const group of openGroups) group.length += offset - end.offset;
        latestStart = offset === end.offset ? end : { offset, varying: end.varying };
      }
      const at = shared ?? latestStart;
      starts.set(nameOf(item.entry), at);
      const allocation = this.allocate(
        item,
        at,
        shared ? { ...enclosing, inStar: false } : enclosing,
      );
      boundary = Math.max(boundary, allocation.boundary);
      openGroups = shared ? [] : allocation.openGroups;
      end = shared
        ? this.overlay(item, shared === latestStart ? shared : end, end, allocation.end)
        : allocation.end;
      if (!shared) for (const member of allocation.members) members.push(member);
    }
    return { end, boundary, members, openGroups };
  }

  /** Returns the start of the item that this one redefines, if there is one. */
  private redefined({ entry }: Item, starts: Map<string, Position>, first: Position) {
    const { redefines } = entry;
    if (!redefines) return undefined;
    const start = starts.get(redefines.name);
    if (start) return start;
    if (starts.size === 0) {
      // The copybook was written to be copied in after the item that it redefines.
      starts.set(redefines.name, first);
    } else {
      const message = unknownName(
        `${redefines.name} at this level`,
        this.fields.suggest(redefines),
      );
      this.diagnostics.report(message, redefines.span);
    }
    return undefined;
  }

  /**
   * Returns the end of a redefined area. It is as long as its longest definition, and never varies.
   */
  private overlay({ entry }: Item, fixed: Position, before: Position, own: Position): Position {
    const offset = Math.max(before.offset, own.offset);
    const isInside = own.offset <= fixed.offset;
    if (!isInside && (before.varying !== fixed.varying || own.varying !== fixed.varying)) {
      this.deferred.push((length) => {
        if (length > offset) this.diagnostics.report(redefinedVarying(nameOf(entry)), entry.span);
      });
    }
    return { offset, varying: fixed.varying };
  }

  private table({ min, max, dependingOn }: Occurs, start: Position, enclosing: readonly Table[]) {
    const table: Draft<Table> = { min, max, stride: 0, varyingBefore: start.varying };
    if (!dependingOn) return table;
    const candidates = this.counts.candidates(dependingOn, this.recordName);
    if (candidates.length > 0) {
      table.dependingOn = this.counts.choose(dependingOn, candidates, enclosing);
      return table;
    }
    this.deferred.push((length) => {
      const end = start.offset + table.stride * max;
      this.counts.reportMissing(dependingOn, this.recordName, end >= length);
    });
    return table;
  }

  private declare({ entry, conditions }: Item, field: Field): void {
    if (entry.name) this.fields.add(field);
    if (entry.initial) this.initials.push({ field, value: entry.initial });
    for (const { name, span, values: ranges } of conditions) {
      if (!name || !ranges) continue;
      this.conditions.push({ name, field, span, test: { kind: "values", ranges } });
    }
  }

  /** An item that passes the length limit is treated as empty, so that it causes only one error. */
  private withinLimit(end: Position, start: Position, { entry }: Item): Position {
    if (end.offset <= MAX_RECORD_LENGTH) return end;
    if (!this.isTooLong) this.diagnostics.report(recordTooLong(), entry.span);
    this.isTooLong = true;
    return start;
  }
}
