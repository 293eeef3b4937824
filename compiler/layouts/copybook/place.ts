import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import { redefinedVarying, unknownName } from "../../diagnostics/messages/layouts.ts";
import { tablesOf } from "../elements.ts";
import { FieldIndex } from "../field-index.ts";
import type { Declarations, Draft, Field, NamedCondition, Table } from "../layout.ts";
import { MAX_RECORD_LENGTH, recordTooLong } from "../limits.ts";
import { Counts } from "./counts.ts";
import { nameOf, type Occurs } from "./entry.ts";
import {
  elementary,
  firstBoundary,
  type Placed,
  type Position,
  repeat,
  roundUp,
} from "./positions.ts";
import { renamedField } from "./renames.ts";
import type { Item } from "./tree.ts";

type Surroundings = Pick<Field, "groups" | "tables" | "inStar">;

/** Gives each item its offset. The records are alternatives, all at offset 0. */
export function placeRecords(records: readonly Item[], diagnostics: Diagnostics): Declarations {
  const placer = new Placer(diagnostics);
  const lengths = new Map<string | undefined, number>();
  const ends = records.map((record) => {
    const { file } = record.entry;
    const end = placer.record(record, !lengths.has(file) && !lengths.has(undefined));
    lengths.set(file, Math.max(lengths.get(file) ?? 0, end.offset));
    return end;
  });
  const files = [...lengths].filter((entry): entry is [string, number] => entry[0] !== undefined);
  return {
    // Records that stand under no FD are no file's, so then there is nothing to choose from.
    files: lengths.has(undefined) ? undefined : new Map(files),
    length: ends.reduce((longest, end) => Math.max(longest, end.offset), 0),
    fields: placer.fields.all,
    conditions: placer.conditions,
    counts: placer.counts.chosen,
    varying: ends.length === 1 ? ends[0].trail : undefined,
  };
}

class Placer {
  readonly fields = new FieldIndex();
  readonly conditions: NamedCondition[] = [];
  readonly counts: Counts;
  private readonly diagnostics: Diagnostics;
  private recordName?: string;
  /** Checks that need the record's length. */
  private readonly deferred: ((length: number) => void)[] = [];
  private isTooLong = false;

  constructor(diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
    this.counts = new Counts(this.fields, diagnostics);
  }

  record(record: Item, inStar: boolean): Position {
    this.recordName = record.entry.name;
    const first = this.fields.all.length;
    const { end } = this.item(record, { offset: 0 }, { groups: [], tables: [], inStar });
    for (const check of this.deferred.splice(0)) check(end.offset);
    const own = new FieldIndex(record.aliases.length > 0 ? this.fields.all.slice(first) : []);
    for (const alias of record.aliases) {
      const field = renamedField(alias.entry, this.recordName, own, this.diagnostics);
      if (field) this.declare(alias, { ...field, file: record.entry.file });
    }
    return end;
  }

  private item(item: Item, start: Position, around: Surroundings): Placed {
    const { entry, shape } = item;
    const table = entry.occurs && this.table(entry.occurs, start, around.tables);
    const inner = { offset: start.offset, trail: table ? undefined : start.trail };
    const field: Draft<Field> = {
      name: nameOf(entry),
      groups: around.groups,
      offset: start.offset,
      length: 0,
      storage: shape?.storage ?? { kind: "char" },
      pictureDigits: shape?.pictureDigits,
      tables: table ? [...around.tables, table] : around.tables,
      isGroup: !shape,
      inStar: around.inStar && Boolean(shape),
      follows: inner.trail,
      file: entry.file,
      span: entry.span,
    };
    this.declare(item, field);
    const groups = entry.name ? [...around.groups, entry.name] : around.groups;
    const content = shape
      ? elementary(inner, shape.length, shape.boundary)
      : this.children(item.children, inner, { ...around, groups, tables: field.tables });
    field.length = content.end.offset - start.offset;
    if (!shape) {
      field.members = content.members;
      field.holds = tablesOf(content.end.trail, inner.trail);
    }
    const end = table ? repeat(table, field, content.boundary) : content.end;
    return {
      end: this.withinLimit(end, start, item),
      boundary: content.boundary,
      members: entry.name ? [field] : content.members,
      openGroups: shape || table ? [] : [field, ...content.openGroups],
    };
  }

  private children(items: readonly Item[], start: Position, around: Surroundings): Placed {
    const starts = new Map<string, Position>();
    const members: Field[] = [];
    let end = start;
    let latestStart = start;
    let boundary = 1;
    let openGroups: Placed["openGroups"] = [];
    for (const item of items) {
      const shared = this.redefined(item, starts, start);
      if (!shared) {
        const offset = roundUp(end.offset, firstBoundary(item));
        for (const group of openGroups) group.length += offset - end.offset;
        latestStart = offset === end.offset ? end : { offset, trail: end.trail };
      }
      const at = shared ?? latestStart;
      starts.set(nameOf(item.entry), at);
      const placed = this.item(item, at, shared ? { ...around, inStar: false } : around);
      boundary = Math.max(boundary, placed.boundary);
      openGroups = shared ? [] : placed.openGroups;
      end = shared
        ? this.overlay(item, shared === latestStart ? shared : end, end, placed.end)
        : placed.end;
      if (!shared) for (const member of placed.members) members.push(member);
    }
    return { end, boundary, members, openGroups };
  }

  /** Where the item that this one redefines starts. */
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

  /** Shared bytes are as long as their longest definition, and never vary. */
  private overlay({ entry }: Item, fixed: Position, before: Position, own: Position): Position {
    const offset = Math.max(before.offset, own.offset);
    const isInside = own.offset <= fixed.offset;
    if (!isInside && (before.trail !== fixed.trail || own.trail !== fixed.trail)) {
      this.deferred.push((length) => {
        if (length > offset) this.diagnostics.report(redefinedVarying(nameOf(entry)), entry.span);
      });
    }
    return { offset, trail: fixed.trail };
  }

  private table({ min, max, dependingOn }: Occurs, start: Position, around: readonly Table[]) {
    const table: Draft<Table> = { min, max, stride: 0, follows: start.trail };
    if (!dependingOn) return table;
    const candidates = this.counts.candidates(dependingOn, this.recordName);
    if (candidates.length > 0) {
      table.dependingOn = this.counts.choose(dependingOn, candidates, around);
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
    for (const { name, span, values: ranges } of conditions) {
      if (!name || !ranges) continue;
      this.conditions.push({ name, field, span, test: { kind: "values", ranges } });
    }
  }

  /** An item that passes the limit is taken as empty, so that only it is reported. */
  private withinLimit(end: Position, start: Position, { entry }: Item): Position {
    if (end.offset <= MAX_RECORD_LENGTH) return end;
    if (!this.isTooLong) this.diagnostics.report(recordTooLong(), entry.span);
    this.isTooLong = true;
    return start;
  }
}
