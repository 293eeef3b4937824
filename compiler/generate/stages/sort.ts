import type { Operand } from "../../ir/operand.ts";
import type { Ordering, Statement } from "../../ir/program.ts";
import { listed } from "../../plan/condition-text.ts";
import { copyBytes } from "../bytes.ts";
import { call, comment, data, imported, js } from "../code.ts";
import { EntryLayout, placeIn, readScalar, writeSlot, type Slot } from "../entry-layout.ts";
import type { Module } from "../module.ts";
import type { Row } from "../row.ts";
import { compare } from "../scalars.ts";
import { indexOf } from "../value.ts";
import { carry } from "./carried.ts";
import { NEW_ENTRY, openRow, type Needs, type Rows } from "./rows.ts";

/** The rows in the order of ORDER BY and, where that leaves a tie, of the input. */
export function sortRows(input: Rows, statement: Statement, needs: Needs, module: Module): Rows {
  const { ordering, limit } = statement;
  const keys = ordering?.keys ?? [];
  const row = openRow(input, module);
  // Columns are decoded first, so that a record's first fault does not depend on the sort.
  for (const operand of needs.operands) row.value(operand);

  const layout = new EntryLayout();
  const inKey = new Map<Operand, Slot>();
  const writeKeys = keys.flatMap(({ operand, descending }) => {
    const value = row.comparable(operand);
    const slot = layout.slot(value.type, !!value.isNull);
    if (!descending && value === row.value(operand)) inKey.set(operand, slot);
    const invert = call("invertKey", js`entries`, indexOf(placeIn(NEW_ENTRY, slot)), slot.length);
    return [
      comment(`ORDER BY ${operand.name}${descending ? " D" : ""}`),
      writeSlot(slot, value, NEW_ENTRY),
      descending ? js`${invert};` : undefined,
    ];
  });
  const sequence = placeIn(NEW_ENTRY, layout.endKey());
  const carried = carry(needs, layout, row, inKey);

  if (limit !== undefined && keys.length > 0) dropByFirstKey(keys[0], row);
  row.add(
    js`const entry = sorter.add(${carried.size});`,
    js`const entries = sorter.view;`,
    js`${writeKeys}`,
    row.loop.sequence &&
      js`${[comment("First appearance"), copyBytes(row.loop.sequence, sequence)]}`,
    limit === undefined ? undefined : js`if (sorter.drops(entry)) continue;`,
    // Groups come in no order, so the first to come need not be the one to keep.
    ordering?.distinct && !row.loop.sequence
      ? js`if (sorter.dropsRepeat(entry)) continue;`
      : undefined,
    carried.write,
  );
  const order = ordering ? listed(keys, ", ", ({ operand }) => operand.name) : "first appearance";
  const collect = row.declare({
    name: "collect rows",
    doc: `Makes entries that sort by ${order}.`,
    into: { name: js`sorter`, type: "Sorter" },
  });
  const spec = data({
    keyLength: layout.keyLength,
    distinct: ordering?.distinct || undefined,
    limit,
  });
  const sorted = module.step(
    "sorted",
    js`new ${imported("Sort")}(${input.declare()}, ${collect}, ${spec})`,
  );
  return { makeLoop: carried.makeLoop, declare: () => sorted };
}

/** Under LIMIT, one comparison of numbers shows that most rows cannot be among the first. */
function dropByFirstKey({ operand, descending }: Ordering["keys"][number], row: Row): void {
  const value = row.value(operand);
  if (value.kind === "text") return;
  const { length } = new EntryLayout().slot(value.type, true);
  const view = js`sorter.worstKey(${length}, ${descending})`;
  const key = readScalar({ view, bytes: view, base: js`0`, offset: 0, length }, value.type);
  const worst = row.invariant(`worst ${operand.name}`, key);
  row.add(js`if (${compare(value.code, descending ? "<" : ">", worst)}) continue;`);
}
