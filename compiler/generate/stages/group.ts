import type { Condition } from "../../ir/condition.ts";
import type { Operand } from "../../ir/operand.ts";
import type { Grouping } from "../../ir/program.ts";
import { listed } from "../../plan/condition-text.ts";
import { copyBytes, orderOfBytes } from "../bytes.ts";
import { comment, data, imported, js, mentions, type Code } from "../code.ts";
import { requireCondition } from "../conditions/index.ts";
import { copyStored, EntryLayout, placeIn, readSlot, writeSlot } from "../entry-layout.ts";
import type { Extent } from "../entry-layout.ts";
import { ENTRY, keyFunctions, OTHER, parametersOf } from "../key-functions.ts";
import { LoopRow, OUT } from "../loop.ts";
import type { Module } from "../module.ts";
import type { Reading } from "../reading.ts";
import { Accumulators } from "./accumulators.ts";
import { carry } from "./carried.ts";
import { ENTRY_IN_HAND, entryLoop, NEW_ENTRY, openRow, type Needs, type Rows } from "./rows.ts";

/**
 * The groups that pass HAVING, in no order. Keying rows, finding their groups and adding them up
 * are three loops: in short ones, the processor works on many rows at once.
 */
export function groupRows(
  input: Rows,
  { keys, aggregates }: Grouping,
  having: Condition | undefined,
  needs: Needs,
  module: Module,
): Rows {
  const row = openRow(input, module);
  const rowLayout = new EntryLayout();
  const readings = new Map<Operand, Reading>();
  const { sequence, writeKey } = layOutKey(keys, needs, rowLayout, row, readings);
  const stateAt = rowLayout.size;
  const operands = aggregates.flatMap(({ argument }) => argument ?? []);
  const carried = carry({ reads: "columns", operands }, rowLayout, row);
  row.add(js`const entry = out.reserve(${carried.size});`);
  if (writeKey.text || carried.write.text) row.add(js`const entries = out.view;`);
  row.add(writeKey, carried.write, js`out.end = entry + ${carried.size};`);
  const doc = "Makes an entry of each row: its group's key, and the aggregates' arguments.";
  const keyRows = row.declare({ name: "key rows", doc, into: OUT });

  const groupLayout = new EntryLayout(stateAt);
  groupLayout.align();
  const entryRow = new LoopRow(module, carried.makeLoop);
  const accumulators = new Accumulators(groupLayout, entryRow);
  for (const aggregate of aggregates) readings.set(aggregate, accumulators.add(aggregate));
  entryRow.add(js`${accumulators.updates}`);

  const firstRow = { offset: sequence.offset, length: stateAt - sequence.offset };
  const spec = data({
    ...keyFunctions("group", rowLayout.keyLength, module),
    rowSize: rowLayout.size,
    groupSize: groupLayout.align(),
    stateAt,
    accumulate: declareAccumulate(entryRow, rowLayout.size),
    merge: module.function("merge groups", {
      doc: "Adds a partial group to another with the same key.",
      parameters: parametersOf(ENTRY, OTHER),
      body: js`${[...keepEarlier(sequence, firstRow), ...accumulators.merges]}`,
    }),
  });
  const groups = js`new ${imported("Group")}(${input.declare()}, ${keyRows}, ${spec})`;
  const declared = module.step("groups", groups);
  return {
    makeLoop: () => entryLoop(readings, { sequence: placeIn(ENTRY_IN_HAND, sequence) }),
    filter: (each) => having && requireCondition(having, each),
    declare: () => declared,
  };
}

/** The key, and after it the keys' own bytes where the output wants those of a group's first row. */
function layOutKey(
  keys: Grouping["keys"],
  needs: Needs,
  layout: EntryLayout,
  row: LoopRow,
  readings: Map<Operand, Reading>,
): { sequence: Extent; writeKey: Code } {
  const values = keys.map((key) => row.comparable(key));
  const slots = values.map(({ type, isNull }) => layout.slot(type, !!isNull));
  const sequence = layout.endKey();
  const writes = values.flatMap((value, index) => {
    const write = writeSlot(slots[index], value, NEW_ENTRY);
    const isStored = needs.reads === "stored" && value.kind === "scalar" && value.stored;
    const stored = isStored ? layout.bytes(isStored.length) : undefined;
    readings.set(keys[index], readSlot(slots[index], ENTRY_IN_HAND, stored));
    return isStored && stored ? [write, copyStored(value, placeIn(NEW_ENTRY, stored))] : write;
  });
  const note = comment(`GROUP BY ${listed(keys, ", ", ({ name }) => name)}`);
  return { sequence, writeKey: js`${keys.length > 0 ? [note, ...writes] : []}` };
}

function declareAccumulate(row: LoopRow, rowSize: number): Code {
  const count = row.scope.name("row count");
  const bytes = mentions(row.body, js`bytes`)
    ? js`const bytes = new Uint8Array(view.buffer);`
    : undefined;
  return row.module.function("accumulate", {
    doc: "Adds some entries to the groups that were found for them.",
    parameters: [
      ...parametersOf(ENTRY_IN_HAND),
      { name: count, type: "number" },
      { name: js`slots`, type: "Slots" },
    ],
    body: js`const { table: entries, found } = slots;${bytes}
      for (let row = 0; row < ${count}; row++, at += ${rowSize}) {
        const group = found[row];
        ${row.body}
      }`,
  });
}

function keepEarlier(sequence: Extent, firstRow: Extent): Code[] {
  const isEarlier = js`${orderOfBytes(placeIn(OTHER, sequence), placeIn(ENTRY, sequence))} < 0`;
  const copy = copyBytes(placeIn(OTHER, firstRow), placeIn(ENTRY, firstRow));
  return [comment("First appearance"), js`if (${isEarlier}) {\n${copy}\n}`];
}
