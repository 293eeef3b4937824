import type { Condition } from "../../ir/condition.ts";
import type { Operand } from "../../ir/operand.ts";
import type { Grouping } from "../../ir/program.ts";
import { listed } from "../../plan/condition-text.ts";
import { copyBytes, orderOfBytes } from "../bytes.ts";
import { comment, data, imported, js, type Code } from "../code.ts";
import { requireCondition } from "../conditions/index.ts";
import { copyStored, EntryLayout, placeIn, readSlot, writeSlot } from "../entry-layout.ts";
import type { Entry, Extent } from "../entry-layout.ts";
import { ENTRY, keyFunctions, OTHER, parametersOf } from "../key-functions.ts";
import type { Module } from "../module.ts";
import type { Reading } from "../reading.ts";
import { Accumulators, GROUP } from "./accumulators.ts";
import { ENTRY_IN_HAND, entryLoop, openRow, type Needs, type Rows } from "./rows.ts";

const KEY: Entry = { ...GROUP, base: js`key` };

/** The groups that pass HAVING, in no order. */
export function groupRows(
  input: Rows,
  { keys, aggregates }: Grouping,
  having: Condition | undefined,
  needs: Needs,
  module: Module,
): Rows {
  const row = openRow(input, module);
  const layout = new EntryLayout();
  const values = keys.map((key) => row.comparable(key));
  const slots = values.map(({ type, isNull }) => layout.slot(type, !!isNull));
  const sequence = layout.endKey();

  const readings = new Map<Operand, Reading>();
  const storedCopies = values.flatMap((value, index) => {
    const isStored = needs.reads === "stored" && value.kind === "scalar" && value.stored;
    const stored = isStored ? layout.bytes(isStored.length) : undefined;
    readings.set(keys[index], readSlot(slots[index], ENTRY_IN_HAND, stored));
    return (stored && value.kind === "scalar" && copyStored(value, placeIn(GROUP, stored))) || [];
  });
  const firstRow = { offset: sequence.offset, length: layout.size - sequence.offset };
  const accumulators = new Accumulators(layout, row);
  for (const aggregate of aggregates) readings.set(aggregate, accumulators.add(aggregate));

  const findGroup = js`const group = table.find();`;
  row.setup.push(js`const entries = table.view;`, ...(keys.length === 0 ? [findGroup] : []));
  if (keys.length > 0) {
    const writes = values.map((value, index) => writeSlot(slots[index], value, KEY));
    row.add(comment(`GROUP BY ${listed(keys, ", ", ({ name }) => name)}`));
    row.add(js`const key = table.end;`, js`${writes}`, findGroup);
  }
  if (storedCopies.length > 0) row.add(js`if (group === key) {\n${storedCopies}\n}`);
  row.add(js`${accumulators.updates}`);
  const accumulate = row.declare({
    name: "accumulate",
    doc: "Adds each row to its group.",
    into: { name: js`table`, type: "GroupTable" },
  });

  const spec = data({
    ...keyFunctions("group", layout.keyLength, module),
    entrySize: layout.size,
    merge: module.function("merge groups", {
      doc: "Adds a partial group to another with the same key.",
      parameters: parametersOf(ENTRY, OTHER),
      body: js`${[...keepEarlier(sequence, firstRow), ...accumulators.merges]}`,
    }),
  });
  const groups = js`new ${imported("Group")}(${input.declare()}, ${accumulate}, ${spec})`;
  const declared = module.step("groups", groups);
  return {
    makeLoop: () => entryLoop(readings, { sequence: placeIn(ENTRY_IN_HAND, sequence) }),
    filter: (each) => having && requireCondition(having, each),
    declare: () => declared,
  };
}

function keepEarlier(sequence: Extent, firstRow: Extent): Code[] {
  const isEarlier = js`${orderOfBytes(placeIn(OTHER, sequence), placeIn(ENTRY, sequence))} < 0`;
  const copy = copyBytes(placeIn(OTHER, firstRow), placeIn(ENTRY, firstRow));
  return [comment("First appearance"), js`if (${isEarlier}) {\n${copy}\n}`];
}
