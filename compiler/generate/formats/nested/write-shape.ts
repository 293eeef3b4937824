// The functions that write a record as a nested row.

import type { NestedOutput } from "../../../ir/output.ts";
import { isFixedPlace } from "../../../ir/record-rules.ts";
import type { Guard } from "../../../ir/relation.ts";
import type { Children, List, Shape, Struct } from "../../../ir/shape.ts";
import { THREAD } from "../../../js/bindings.ts";
import { all, type Code, comment, construct, data, js, not } from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import type { ScanOperator } from "../../../plan/physical.ts";
import { isTrue } from "../../expressions/conditions.ts";
import { declareForRow } from "../../expressions/loop.ts";
import { newRow } from "../../expressions/new-row.ts";
import type { LoopMaker, Row } from "../../expressions/row.ts";
import type { WholeRecord } from "../../expressions/value.ts";
import { openUnnest } from "../../operators/unnest.ts";
import { stateOf } from "../../records/frame-states.ts";
import { type Piece, totalRoom } from "../values.ts";
import { type Notation, notationOf } from "./notation.ts";

/** Declares the code that writes the current record of some loops, and tells where the row then is. */
export function nestedRecord(
  output: NestedOutput,
  makeLoop: LoopMaker,
  module: Module,
): WholeRecord {
  const notation = notationOf(output, module);
  const row = newRow(module, makeLoop);
  const { id, rules, hasFamilies } = row.loop.scan as ScanOperator;
  const sections = [...(hasFamilies && rules ? rules.sections : [])].flatMap(([frame, place]) =>
    isFixedPlace(frame, place) ? [] : stateOf(frame, module),
  );
  const created = construct(
    notation.rowClass,
    id,
    sections.length > 0 ? data(sections) : undefined,
  );
  const out = module.constant("nested row", created, undefined, "NestedRow");
  const writer = new ShapeWriter(row, notation, out);
  writer.add(js`out.begin(records);`);
  writer.members(output.shape);
  writer.add(js`out.finish(records);`);
  const { call } = writer.declare("record", "Writes a record as a nested row.");
  const [bytes, view, length] = [js`${out}.bytes`, js`${out}.view`, js`${out}.end`];
  return { prepare: js`${call};`, bytes, view, at: js`0`, length, number: js`0` };
}

/** Makes one function. What is not written in every row gets a function of its own. */
class ShapeWriter {
  private readonly row: Row;
  private readonly notation: Notation;
  private readonly out: Code;
  /** Values and keys wait here, so that room is reserved once for a run of them. */
  private readonly pieces: { piece: Piece; name?: string }[] = [];
  private hasEnd = false;

  constructor(row: Row, notation: Notation, out: Code) {
    this.row = row;
    this.notation = notation;
    this.out = out;
    row.setup.push(js`const out = ${out};`);
  }

  add(...statements: Code[]): void {
    this.flush();
    this.row.add(...statements);
  }

  declare(name: string, doc: string): { name: Code; call: Code } {
    this.flush();
    return declareForRow(this.row, `write ${name}`, doc);
  }

  members({ members }: Struct): void {
    const keys = this.notation.keys(members.map(({ name }) => name));
    for (const [index, { name, shape }] of members.entries()) {
      if (keys[index]) this.pieces.push({ piece: keys[index] });
      this.write(shape, name);
    }
  }

  private write(shape: Shape, name: string): void {
    if (shape.kind === "leaf") {
      this.pieces.push({ piece: this.notation.value(this.row.value(shape.value), name), name });
    } else if (shape.kind === "children") this.children(shape, name);
    else if (shape.kind === "list") this.list(shape, name);
    else if (shape.guard) this.guarded(shape, shape.guard, name);
    else {
      const start = this.open(name, js`out.openStruct()`);
      this.members(shape);
      this.add(js`out.closeStruct(${start});`);
    }
  }

  private guarded(struct: Struct, { when, unless }: Guard, name: string): void {
    const { row } = this;
    const { call } = this.outlined({ ...struct, guard: undefined }, name, `Writes ${name}.`);
    const isThere = all([when && isTrue(when, row), unless && not(isTrue(unless, row))]);
    this.add(js`if (${isThere}) ${call}; else out.putNull();`);
  }

  private list(list: List, name: string): void {
    const inner = this.fork();
    openUnnest(list, inner.row);
    inner.add(js`out.nextElement(records);`);
    inner.write(list.element, name);
    const { call } = inner.declare(name, `Writes the elements of ${name}.`);
    const start = this.open(name, js`out.openList()`);
    this.add(js`${call};`, js`out.closeTable(${start}, ${stateOf(list.table, this.row.module)});`);
  }

  private children({ type, element }: Children, name: string): void {
    const write = this.outlined(element, name, `Writes a record of the type ${name}.`).name;
    this.add(js`out.putChildren(records, ${type}, ${write}, ${THREAD});`);
  }

  private open(name: string, opening: Code): Code {
    this.flush();
    return this.row.constant(`${name} start`, opening);
  }

  private outlined(shape: Shape, name: string, doc: string): { name: Code; call: Code } {
    const inner = this.fork();
    inner.write(shape, name);
    return inner.declare(name, doc);
  }

  private fork(): ShapeWriter {
    return new ShapeWriter(this.row.fork(), this.notation, this.out);
  }

  private flush(): void {
    const pieces = this.pieces.splice(0);
    if (pieces.length === 0) return;
    const room = totalRoom(pieces.map(({ piece }) => piece.room));
    this.row.add(js`${this.hasEnd ? undefined : js`let `}end = out.reserve(${room});`);
    for (const { piece, name } of pieces)
      this.row.add(js`end = ${piece.put}; ${name === undefined ? undefined : comment(name)}`);
    this.row.add(js`out.end = end;`);
    this.hasEnd = true;
  }
}
