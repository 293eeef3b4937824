// What a source means: its records, their ancestors, and a row for each unnested element.
//
// A source has a `type` or none, and `unnests`. A row has its `record`, its `ancestors` by type, and
// the `current` element of each unnested table, with its `occurrence`.

import { ancestorsOf, containersOf } from "./layouts.js";
import { INVALID } from "./records.js";

/** Follows one run of a query, under one `--on-invalid`. */
export class Run {
  /** Under `fail`, the numbers of the records that the job may name. */
  culprits = [];
  invalidValues = 0;

  constructor(layout, files, onInvalid) {
    Object.assign(this, { layout, files, onInvalid });
  }

  #checked(value, record) {
    if (value !== INVALID) return value;
    this.invalidValues++;
    this.culprits.push(record.number);
    return null;
  }

  /**
   * The element that holds a node, if there is one, and the record that it is in. `ancestor` says in
   * which record to look, and `subscripts` chooses among the elements of tables that are not unnested.
   */
  #find(row, { node, ancestor, subscripts = [] }) {
    const record = ancestor ? row.ancestors.get(ancestor) : row.record;
    const containers = containersOf(node).slice(1);
    const subscriptOf = (container) => subscripts.find(({ table }) => table === container)?.value;
    const unnested = containers.findLastIndex((one) => row.current.has(one) && !subscriptOf(one));
    let element = unnested < 0 ? record?.element : row.current.get(containers[unnested])?.element;
    for (const container of containers.slice(unnested + 1)) {
      const subscript = subscriptOf(container) ?? 1;
      element = element && this.#checked(element.get(container), record)?.[subscript - 1];
    }
    return { element, record };
  }

  /** The value of a field, or the elements of a table. */
  read(row, reference) {
    const { node } = reference;
    const sibling = (other) => this.read(row, { ...reference, node: other });
    if (node.operands) {
      const [a, b] = node.operands.map(sibling);
      return a === null || b === null ? null : a + b;
    }
    if (node.nullWhen && sibling(node.nullWhen) === "N") return null;
    const { element, record } = this.#find(row, reference);
    return element ? this.#checked(element.get(node), record) : null;
  }

  *#records(type) {
    const { hasWhere, header } = this.layout;
    for (const file of this.files) {
      const ancestors = new Map();
      for (const record of file) {
        if (hasWhere && record.element.get(header[1]) === "X") continue;
        for (const earlier of ancestors.keys())
          if (ancestorsOf(earlier).includes(record.type)) ancestors.delete(earlier);
        if (record.type) ancestors.set(record.type, record);
        if (!type || record.type === type)
          yield { record, ancestors: new Map(ancestors), current: new Map() };
      }
    }
  }

  #unnest(row, { table, isLeft, on }) {
    const at = (place) => ({ ...row, current: new Map(row.current).set(table.node, place) });
    const rows = (this.read(row, table) ?? [])
      .map((element, index) => at({ element, occurrence: index + 1 }))
      .filter((one) => !isLeft || !on || on.is(true, this, one));
    return rows.length === 0 && isLeft ? [at(undefined)] : rows;
  }

  /** Whether a term drops a row before its tables are read. One that meets an invalid value does not. */
  #rejects(term, row) {
    const trial = new Run(this.layout, this.files, this.onInvalid);
    return !term.is(true, trial, row) && trial.invalidValues === 0;
  }

  /** The rows of one record. The ON of an inner join is as good as WHERE, and comes before it. */
  #rowsOf(first, source) {
    const levels = [source, ...source.unnests];
    let rows = [first];
    for (const [at, level] of levels.entries()) {
      if (at > 0) rows = rows.flatMap((row) => this.#unnest(row, level));
      const soFar = levels.slice(0, at + 1);
      const terms = [
        ...soFar.flatMap(({ on, isLeft }) => (on && !isLeft ? on : [])),
        ...soFar.flatMap(({ where }) => where ?? []),
      ];
      // An invalid value matters only in a row that no later table can drop.
      rows = levels.slice(at + 1).every(({ isLeft }) => isLeft)
        ? rows.filter((row) => terms.every((term) => term.is(true, this, row)))
        : rows.filter((row) => !terms.some((term) => this.#rejects(term, row)));
    }
    return rows;
  }

  /** What `finish` makes of each row of a source. A record that needs an invalid value may give none. */
  scan(source, finish = (row) => row) {
    const results = [];
    for (const first of this.#records(source.type)) {
      const before = this.invalidValues;
      const finished = this.#rowsOf(first, source).map(finish);
      if (this.invalidValues === before || this.onInvalid === "null") results.push(...finished);
      else if (this.onInvalid === "fail") break;
    }
    return results;
  }
}
