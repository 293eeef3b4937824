// Gathers the cells of nested rows into columns.

// A struct or a list is a cell too, which holds the cells of its members or of its elements. Parquet
// stores only the innermost values, and says with two levels where each one belongs.

import { sizeOf, viewFrom } from "../../memory/entry.ts";
import { FIRST_CELL } from "./cells.ts";
import { Column, LEVEL_ROOM } from "./columns.ts";
import type { RowGroup } from "./row-groups.ts";
import { LIST_GROUP, type ParquetColumn } from "./schema.ts";

/**
 * The places of a row group at one depth. Each holds cells, or else stands for a null or an empty
 * list further out.
 */
interface Places {
  readonly path: readonly string[];
  /** For each place, how many parts of the path are there. It holds cells if all of them are. */
  readonly definitions: Uint8Array;
  /** For each place, the list on the path that it continues, from 1. With 0 it starts a row. */
  readonly repetitions: Uint8Array;
  /** How many lists are on the path. */
  readonly lists: number;
  /** For each place that holds cells, where its next one is. */
  readonly cursors: Int32Array;
}

/** Sorts the cells of nested rows into columns. */
export class NestedGatherer {
  private column?: Column;
  private cells!: DataView;
  private rows = 0;

  /** Each column lasts until the next is asked for. */
  *columnsOf(schema: readonly ParquetColumn[], { bytes, rows }: RowGroup): Generator<Column> {
    this.cells = viewFrom(bytes);
    this.rows = rows;
    const zeros = new Uint8Array(rows);
    const cursors = findRows(this.cells, rows);
    yield* this.within(schema, {
      path: [],
      definitions: zeros,
      repetitions: zeros,
      lists: 0,
      cursors,
    });
  }

  private *within(schema: readonly ParquetColumn[], places: Places): Generator<Column> {
    for (const member of schema) {
      const { name, type, members } = member;
      if (!members) yield this.values(member, places);
      else
        yield* this.within(
          members,
          (type === "LIST" ? inList : inStruct)(name, this.cells, places),
        );
    }
  }

  private values(schema: ParquetColumn, places: Places): Column {
    const { definitions, repetitions, lists, cursors } = places;
    const column = (this.column ??= new Column(schema));
    column.begin(schema, cursors.length, LEVEL_ROOM * definitions.length);
    column.take(this.cells, cursors, 0, cursors.length);
    column.levels = withValues(definitions, places.path.length, column.levels);
    column.nesting = { path: [...places.path, schema.name], repetitions, lists, rows: this.rows };
    return column;
  }
}

function findRows(cells: DataView, rows: number): Int32Array {
  const cursors = new Int32Array(rows);
  for (let row = 0, at = 0; row < rows; row++, at += sizeOf(cells, at))
    cursors[row] = at + FIRST_CELL;
  return cursors;
}

/** Takes a struct from each place, and gives the places of its members. */
function inStruct(name: string, cells: DataView, outer: Places): Places {
  const depth = outer.path.length;
  const definitions = outer.definitions.slice();
  const cursors = new Int32Array(outer.cursors.length);
  let count = 0;
  for (let place = 0, held = 0; place < definitions.length; place++) {
    if (definitions[place] < depth) continue;
    const at = outer.cursors[held];
    const size = sizeOf(cells, at);
    outer.cursors[held++] = at + 4 + Math.max(size, 0);
    if (size < 0) continue;
    definitions[place]++;
    cursors[count++] = at + 4;
  }
  return {
    ...outer,
    path: [...outer.path, name],
    definitions,
    cursors: cursors.subarray(0, count),
  };
}

/** Takes a list from each place, and gives the places of its elements. */
function inList(name: string, cells: DataView, outer: Places): Places {
  const depth = outer.path.length;
  const lists = outer.lists + 1;
  const cursors = new Int32Array(countElements(cells, outer.cursors));
  const definitions = new Uint8Array(outer.definitions.length + cursors.length);
  const repetitions = new Uint8Array(definitions.length);
  let length = 0;
  for (let place = 0, held = 0, count = 0; place < outer.definitions.length; place++) {
    const first = length++;
    definitions[first] = outer.definitions[place];
    repetitions[first] = outer.repetitions[place];
    if (definitions[first] < depth) continue;
    const start = outer.cursors[held] + 4;
    const size = sizeOf(cells, start - 4);
    const end = (outer.cursors[held++] = start + Math.max(size, 0));
    if (size >= 0) definitions[first] = depth + (size > 0 ? 2 : 1);
    for (let at = start; at < end; at = cellEnd(cells, at)) {
      cursors[count++] = at;
      if (at === start) continue;
      definitions[length] = depth + 2;
      repetitions[length++] = lists;
    }
  }
  return {
    path: [...outer.path, name, LIST_GROUP],
    definitions: definitions.subarray(0, length),
    repetitions: repetitions.subarray(0, length),
    lists,
    cursors,
  };
}

function countElements(cells: DataView, lists: Int32Array): number {
  let count = 0;
  for (let i = 0; i < lists.length; i++) {
    const end = cellEnd(cells, lists[i]);
    for (let at = lists[i] + 4; at < end; at = cellEnd(cells, at)) count++;
  }
  return count;
}

function cellEnd(cells: DataView, at: number): number {
  return at + 4 + Math.max(sizeOf(cells, at), 0);
}

/** Adds one to the definition level of each place that has a value. */
function withValues(definitions: Uint8Array, depth: number, hasValue: Uint8Array) {
  const levels = definitions.slice();
  for (let place = 0, held = 0; place < levels.length; place++) {
    if (levels[place] === depth) levels[place] += hasValue[held++];
  }
  return levels;
}
