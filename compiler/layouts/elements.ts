import type { Bound, Count, Element, Field, Gap, Layout, Table, TableChain } from "./layout.ts";

type Odo = "slide" | "max";
type Subscripts = readonly number[];

const caches = {
  slide: new WeakMap<Layout, ElementCache>(),
  max: new WeakMap<Layout, ElementCache>(),
};

/** Returns one occurrence of a field. It needs a subscript, in range, for each of its tables. */
export function elementOf(layout: Layout, field: Field, subscripts: Subscripts, odo: Odo): Element {
  const cache = caches[odo].get(layout) ?? new ElementCache(odo);
  caches[odo].set(layout, cache);
  return cache.element(field, subscripts);
}

/** Lists the columns of `*` or `GROUP.*`. Tables are flattened in storage order. */
export function starElements(layout: Layout, odo: Odo, within?: Field): Element[] {
  const elements: Element[] = [];
  const visit = (fields: readonly Field[], subscripts: Subscripts) => {
    for (const run of runsByTable(fields, subscripts.length)) {
      const table = run[0].tables.at(subscripts.length);
      if (table) for (let n = 1; n <= table.max; n++) visit(run, [...subscripts, n]);
      else for (const field of run) elements.push(elementOf(layout, field, subscripts, odo));
    }
  };
  visit(fieldsOfStar(layout, within), []);
  return elements;
}

/** Counts the elements that `starElements` would return, without creating them. */
export function starCount(layout: Layout, within?: Field): number {
  return fieldsOfStar(layout, within).reduce(
    (sum, field) => sum + field.tables.reduce((product, table) => product * table.max, 1),
    0,
  );
}

/** Lists the tables of a chain in record order, leaving out those that are also in `start`. */
export function tablesOf(varying: TableChain | undefined, start?: TableChain): Table[] {
  const tables: Table[] = [];
  for (let link = varying; link && link !== start; link = link.earlier) tables.push(link.table);
  return tables.reverse();
}

function fieldsOfStar(layout: Layout, within?: Field): Field[] {
  return within ? starFields(within) : layout.fields.filter((field) => field.inStar);
}

/** The fields of `GROUP.*`. The counted sections in the group are left out. */
export function starFields(group: Field): Field[] {
  const isCounted = (member: Field) => member.section?.group === member && member.section.table;
  return group.members?.flatMap((one) => (isCounted(one) ? [] : starFields(one))) ?? [group];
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

/** Keeps one value for each occurrence of a field or table. */
class Memo<Key, Value> {
  private readonly values = new Map<Key, Map<string, Value>>();

  get(key: Key, subscripts: Subscripts, create: () => Value): Value {
    const values = this.values.get(key) ?? new Map<string, Value>();
    this.values.set(key, values);
    const occurrence = subscripts.join();
    const value = values.get(occurrence) ?? create();
    values.set(occurrence, value);
    return value;
  }
}

/** One table element or the whole record, with the bounds that must hold for it to exist. */
interface Scope {
  readonly subscripts: Subscripts;
  readonly bounds: readonly Bound[];
}

class ElementCache {
  private readonly slides: boolean;
  private readonly elements = new Memo<Field, Element>();
  private readonly counts = new Memo<Table, Count>();
  private readonly gaps = new Memo<Table, Gap[]>();

  constructor(odo: Odo) {
    this.slides = odo === "slide";
  }

  element(field: Field, subscripts: Subscripts): Element {
    return this.elements.get(field, subscripts, () => {
      let scope: Scope = { subscripts: [], bounds: [] };
      let offset = field.offset;
      const before: Gap[][] = [];
      for (const [depth, table] of field.tables.entries()) {
        before.push(this.gapsOf(tablesOf(table.varyingBefore), scope));
        before.push(this.gapsInElements(table, subscripts[depth] - 1, scope));
        offset += (subscripts[depth] - 1) * table.stride;
        scope = this.enter(table, subscripts[depth], scope);
      }
      before.push(this.gapsOf(tablesOf(field.varyingBefore), scope));
      return {
        field,
        name: subscripts.length > 0 ? `${field.name}(${subscripts.join()})` : field.name,
        offset,
        bounds: scope.bounds,
        gapsBefore: ([] as Gap[]).concat(...before),
        gapsWithin: this.gapsOf(field.varyingWithin ?? [], scope),
      };
    });
  }

  private enter(table: Table, subscript: number, scope: Scope): Scope {
    const count = this.count(table, scope);
    return {
      subscripts: [...scope.subscripts, subscript],
      bounds: count ? [...scope.bounds, { count, subscript }] : scope.bounds,
    };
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

  /**
   * Lists the gaps that these tables leave. An unused element is already a gap of its full size, so
   * the gaps inside an element count only when it is in use.
   */
  private gapsOf(tables: readonly Table[], scope: Scope): Gap[] {
    if (!this.slides) return [];
    return tables.flatMap((table) =>
      this.gaps.get(table, scope.subscripts, () => {
        const count = this.count(table, scope);
        const inner = this.gapsInElements(table, table.max, scope);
        return count ? [...inner, { count, stride: table.stride, bounds: scope.bounds }] : inner;
      }),
    );
  }

  private gapsInElements(table: Table, elements: number, scope: Scope): Gap[] {
    const { varyingWithin = [] } = table;
    if (!this.slides || varyingWithin.length === 0) return [];
    return Array.from({ length: elements }, (_, index) =>
      this.gapsOf(varyingWithin, this.enter(table, index + 1, scope)),
    ).flat();
  }
}
