import type {
  Bound,
  Count,
  Cursor,
  CursorFrame,
  Element,
  Frame,
  Gap,
  SectionFrame,
  Subscript,
} from "./element-types.ts";
import type { Field, Layout, RecordType, Section, Table, TableChain } from "./layout.ts";
import { groupFields, recordFields } from "./star.ts";

type Odo = "slide" | "max";
type Subscripts = readonly Subscript[];

/** Up to this many elements, the gaps inside each are listed. */
const MOST_UNROLLED = 4;

const caches = {
  slide: new WeakMap<Layout | RecordType, ElementCache>(),
  max: new WeakMap<Layout | RecordType, ElementCache>(),
};

/** Returns one occurrence of a field. It needs a subscript, in range, for each of its tables. */
export function elementOf(
  layout: Layout,
  field: Field,
  subscripts: Subscripts,
  odo: Odo,
  ancestor?: RecordType,
): Element {
  const cache = caches[odo].get(ancestor ?? layout) ?? new ElementCache(layout, odo, ancestor);
  caches[odo].set(ancestor ?? layout, cache);
  return cache.element(field, subscripts);
}

/** A field as an element at offset 0, which nothing can move. */
export function plainElement(field: Field, name = field.name): Element {
  return { field, name, subscripts: [], offset: 0, bounds: [], gapsBefore: [], gapsWithin: [] };
}

let cursors = 0;

export function newCursor(name: string, isOuter: boolean): Cursor {
  return { id: cursors++, name, isOuter };
}

/** Lists an element's frames, from the innermost outwards. */
export function framesOf({ frame }: Pick<Element, "frame">): Frame[] {
  const frames: Frame[] = [];
  for (; frame; frame = "outer" in frame ? frame.outer : undefined) frames.push(frame);
  return frames;
}

/** The field that is a table, or else the first in a table that has no name. */
export function ownerOf(table: Table, { fields }: Layout): Field | undefined {
  return fields.find(({ tables }) => tables.includes(table));
}

/** Lists the columns of `*` or `GROUP.*`. */
export function starElements(layout: Layout, odo: Odo, within?: Field): Element[] {
  const fields = within ? groupFields(within) : recordFields(layout);
  return occurrencesOf(fields).map(([field, all]) => elementOf(layout, field, all, odo));
}

/** Counts the elements that `starElements` would return, without creating them. */
export function starCount(layout: Layout, within?: Field): number {
  return occurrenceCount(within ? groupFields(within) : recordFields(layout));
}

/** Flattens in storage order the tables of some fields, but for those that `leading` subscripts. */
export function occurrencesOf(
  fields: readonly Field[],
  leading: Subscripts = [],
  sizeOf = (table: Table) => table.max,
) {
  const occurrences: [Field, Subscripts][] = [];
  const visit = (some: readonly Field[], subscripts: Subscripts) => {
    for (const run of runsByTable(some, subscripts.length)) {
      const table = run[0].tables.at(subscripts.length);
      if (table) for (let n = 1; n <= sizeOf(table); n++) visit(run, [...subscripts, n]);
      else for (const field of run) occurrences.push([field, subscripts]);
    }
  };
  visit(fields, leading);
  return occurrences;
}

export function occurrenceCount(fields: readonly Field[], leading: Subscripts = []): number {
  const timesOf = ({ tables }: Field) =>
    tables.slice(leading.length).reduce((product, table) => product * table.max, 1);
  return fields.reduce((sum, field) => sum + timesOf(field), 0);
}

/** Lists the tables of a chain in record order, leaving out those that are also in `start`. */
export function tablesOf(varying: TableChain | undefined, start?: TableChain): Table[] {
  const tables: Table[] = [];
  for (let link = varying; link && link !== start; link = link.earlier) tables.push(link.table);
  return tables.reverse();
}

/** Splits fields into runs of neighbours that have the same table at this depth, or none. */
function runsByTable(fields: readonly Field[], depth: number): Field[][] {
  const runs: Field[][] = [];
  for (const field of fields) {
    const run = runs.at(-1);
    if (run && run[0].tables.at(depth) === field.tables.at(depth)) run.push(field);
    else runs.push([field]);
  }
  return runs;
}

export function isCursor(subscript: Subscript): subscript is Cursor {
  return typeof subscript !== "number";
}

/** A text that is the same for the same subscripts. */
export function subscriptKey(subscripts: Subscripts): string {
  return subscripts.map((one) => (isCursor(one) ? `#${one.id}` : one)).join();
}

/** Keeps one value for each occurrence of a field or table. */
class Memo<Key, Value> {
  private readonly values = new Map<Key, Map<string, Value>>();

  get(key: Key, subscripts: Subscripts, create: () => Value): Value {
    const values = this.values.get(key) ?? new Map<string, Value>();
    this.values.set(key, values);
    const occurrence = subscriptKey(subscripts);
    const value = values.get(occurrence) ?? create();
    values.set(occurrence, value);
    return value;
  }
}

/** One table element or the whole record, with the bounds that must hold for it to exist. */
interface Scope {
  readonly subscripts: Subscripts;
  readonly bounds: readonly Bound[];
  readonly frame?: Frame;
}

/** The elements of the current record, or of one of its ancestors. */
class ElementCache {
  private readonly layout: Layout;
  private readonly slides: boolean;
  private readonly ancestor?: RecordType;
  private readonly record: Scope;
  private readonly elements = new Memo<Field, Element>();
  private readonly counts = new Memo<Table | Field, Count>();
  private readonly gaps = new Memo<Table, Gap[]>();
  private readonly sections = new Memo<Section, SectionFrame>();
  private readonly frames = new Memo<Table, Frame>();

  constructor(layout: Layout, odo: Odo, ancestor?: RecordType) {
    this.layout = layout;
    this.slides = odo === "slide";
    this.ancestor = ancestor;
    const frame = ancestor && ({ kind: "ancestor", type: ancestor } as const);
    this.record = { subscripts: [], bounds: [], frame };
  }

  element(declared: Field, subscripts: Subscripts): Element {
    return this.elements.get(declared, subscripts, () => {
      // A VARCHAR's group reads as its text.
      const text = declared.varchar?.text ?? declared;
      const field =
        text === declared ? text : { ...declared, offset: text.offset, length: text.length };
      let scope = this.enterSection(field.section, subscripts);
      let { offset } = field;
      let before: Gap[][] = [];
      for (const table of field.tables.slice(scope.subscripts.length)) {
        const subscript = subscripts[scope.subscripts.length];
        before.push(this.gapsOf(tablesOf(table.varyingBefore), scope));
        if (isCursor(subscript)) {
          scope = this.enterCursor(table, subscript, scope, {
            name: field.name,
            offset,
            gapsBefore: before.flat(),
          });
          before = [];
        } else {
          before.push(this.gapsInElements(table, subscript - 1, scope));
          offset += (subscript - 1) * table.stride;
          scope = this.enter(table, subscript, scope);
        }
      }
      before.push(this.gapsOf(tablesOf(field.varyingBefore), scope));
      const numbers = subscripts.slice(subscripts.findLastIndex(isCursor) + 1);
      return {
        field,
        name: numbers.length > 0 ? `${field.name}(${numbers.join()})` : field.name,
        subscripts,
        ancestor: this.ancestor,
        frame: scope.frame,
        offset,
        bounds: scope.bounds,
        gapsBefore: ([] as Gap[]).concat(...before),
        gapsWithin: field.varchar
          ? [this.unusedText(field.varchar, subscripts)]
          : this.gapsOf(field.varyingWithin ?? [], scope),
      };
    });
  }

  private enterSection(section: Section | undefined, all: Subscripts): Scope {
    if (!section) return this.record;
    const scope = this.enterSection(section.outer, all);
    const { subscripts } = scope;
    const { table, origin } = section;
    const outer = this.sections.get(section, subscripts, () => ({
      kind: "section",
      section,
      subscripts,
      ancestor: this.ancestor,
      outer: scope.frame,
      gapsBefore: this.gapsOf(tablesOf(origin.varyingBefore), scope),
    }));
    if (!table) return { ...scope, frame: outer };
    const number = all[subscripts.length];
    if (isCursor(number)) {
      const first = { name: section.group?.name ?? "", offset: 0, gapsBefore: [] };
      return this.enterCursor(table, number, { ...scope, frame: outer }, first);
    }
    const own = [...subscripts, number];
    const frame = this.frames.get(table, own, () => ({ kind: "numbered", outer, number }));
    return { subscripts: own, bounds: [], frame };
  }

  private enter(table: Table, subscript: number, scope: Scope): Scope {
    const count = this.count(table, scope);
    return {
      subscripts: [...scope.subscripts, subscript],
      bounds: count ? [...scope.bounds, { count, subscript }] : scope.bounds,
      frame: scope.frame,
    };
  }

  /** The first field that is asked for gives the frame its offset, so that must be the table's own. */
  private enterCursor(
    table: Table,
    cursor: Cursor,
    scope: Scope,
    first: Pick<CursorFrame, "name" | "offset" | "gapsBefore">,
  ) {
    const subscripts = [...scope.subscripts, cursor];
    const create = (): CursorFrame => ({
      kind: "cursor",
      cursor,
      table,
      outer: scope.frame,
      ...first,
      bounds: scope.bounds,
      count: this.count(table, scope),
      gapsWithin: () => this.gapsOf(table.varyingWithin ?? [], inside),
    });
    const frame = this.frames.get(table, subscripts, create);
    const inside: Scope = { subscripts, bounds: [], frame };
    return inside;
  }

  private count(table: Table, scope: Scope): Count | undefined {
    const { dependingOn, min, max } = table;
    if (!dependingOn) return undefined;
    const subscripts = scope.subscripts.slice(0, dependingOn.tables.length);
    return this.counts.get(table, subscripts, () => ({
      element: this.element(dependingOn, subscripts),
      min,
      max,
    }));
  }

  /** The bytes of a VARCHAR's text past its length. They do not move later fields. */
  private unusedText({ length, text }: NonNullable<Field["varchar"]>, subscripts: Subscripts): Gap {
    const count = this.counts.get(length, subscripts, () => ({
      element: this.element(length, subscripts),
      min: 0,
      max: text.length,
      isLength: true,
    }));
    return { count, stride: 1, bounds: [] };
  }

  /**
   * Lists the gaps that these tables leave. An unused element is already a gap of its full size, so
   * the gaps inside an element count only when it is in use.
   */
  private gapsOf(tables: readonly Table[], scope: Scope): Gap[] {
    if (!this.slides) return [];
    return tables.flatMap((table) =>
      this.gaps.get(table, scope.subscripts, () => {
        const count = this.count(table, scope);
        const inner = this.gapsInTable(table, scope);
        return count ? [...inner, { count, stride: table.stride, bounds: scope.bounds }] : inner;
      }),
    );
  }

  private gapsInTable(table: Table, scope: Scope): Gap[] {
    const { varyingWithin = [], max } = table;
    const owner = varyingWithin.length > 0 && max > MOST_UNROLLED && ownerOf(table, this.layout);
    if (!owner) return this.gapsInElements(table, max, scope);
    const subscripts = [...scope.subscripts, newCursor(owner.name, false)];
    const first = { ...owner, tables: owner.tables.slice(0, subscripts.length) };
    const frame = () => this.element(first, subscripts).frame as CursorFrame;
    const gapsIn = (subscript: number) =>
      this.gapsOf(varyingWithin, this.enter(table, subscript, scope));
    return [{ frame, gapsIn }];
  }

  private gapsInElements(table: Table, elements: number, scope: Scope): Gap[] {
    const { varyingWithin = [] } = table;
    if (!this.slides || varyingWithin.length === 0) return [];
    return Array.from({ length: elements }, (_, index) =>
      this.gapsOf(varyingWithin, this.enter(table, index + 1, scope)),
    ).flat();
  }
}
