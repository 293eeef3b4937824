import { exprText } from "../../functions/print.ts";
import type { Expr } from "../../ir/expr.ts";
import type { Sort } from "../../ir/relation.ts";
import { ENTRIES } from "../../js/bindings.ts";
import { call, comment, construct, data, js } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { Payload, SortOperator } from "../../plan/physical.ts";
import { sortKeysText } from "../../plan/print.ts";
import { copyBytes } from "../expressions/bytes.ts";
import {
  EntryLayout,
  placeIn,
  readScalar,
  type Slot,
  writeSlot,
} from "../expressions/entry-layout.ts";
import { declareLoop } from "../expressions/loop.ts";
import type { Row } from "../expressions/row.ts";
import { compare } from "../expressions/scalars.ts";
import { indexOf } from "../expressions/value.ts";
import { carry } from "./carried.ts";
import { NEW_ENTRY, openRow, type Rows } from "./rows.ts";

/** The rows in the order of the keys. Those that tie stay in the input's order. */
export function sortRows(sort: SortOperator, input: Rows, payload: Payload, module: Module): Rows {
  const { keys, distinct, limit } = sort;
  const row = openRow(input, module);
  // Columns are decoded first, so that a record's first error does not depend on the sort.
  for (const column of payload.columns) row.value(column);
  const layout = new EntryLayout();
  const inKey = new Map<Expr, Slot>();
  const writeKeys = keys.flatMap((key) => {
    const value = row.comparable(key.value);
    const slot = layout.slot(value.type, !!value.isNull);
    if (!key.descending && value === row.value(key.value)) inKey.set(key.value, slot);
    const invert = call("invertKey", ENTRIES, indexOf(placeIn(NEW_ENTRY, slot)), slot.length);
    return [
      comment(`ORDER BY ${sortKeysText([key])}`),
      writeSlot(slot, value, NEW_ENTRY),
      key.descending ? js`${invert};` : undefined,
    ];
  });
  const sequence = placeIn(NEW_ENTRY, layout.endKey());
  const carried = carry(payload, layout, row, inKey);
  if (limit !== undefined && keys.length > 0) dropByFirstKey(keys[0], row);
  row.add(
    // One batch can have any number of elements, so a full run is written here.
    row.isInInnerLoop ? js`sorter.open();` : undefined,
    js`const entry = sorter.add(${carried.size});`,
    js`const entries = sorter.view;`,
    js`${writeKeys}`,
    row.loop.sequence &&
      js`${[comment("First appearance"), copyBytes(row.loop.sequence, sequence)]}`,
    limit === undefined ? undefined : js`if (sorter.drops(entry)) continue;`,
    // Groups arrive in no order, so the first to arrive need not be the one to keep.
    distinct && !row.loop.sequence ? js`if (sorter.dropsRepeat(entry)) continue;` : undefined,
    carried.write,
  );
  const doc = `Makes entries that sort by ${sortKeysText(keys)}.`;
  const collect = declareLoop(row, "collect rows", doc, { name: js`sorter`, type: "Sorter" });
  const spec = data({ keyLength: layout.keyLength, distinct: distinct || undefined, limit });
  const sorted = module.object("sorted", construct("Sort", input.declare(), collect, spec));
  return { makeLoop: carried.makeLoop, declare: () => sorted };
}

/** Under LIMIT, one comparison of numbers shows that most rows cannot be among the first. */
function dropByFirstKey({ value: key, descending }: Sort["keys"][number], row: Row): void {
  const value = row.value(key);
  if (value.kind === "text") return;
  const { length } = new EntryLayout().slot(value.type, true);
  const view = js`sorter.worstKey(${length}, ${descending})`;
  const read = readScalar({ view, bytes: view, offset: 0, length }, value.type);
  const worst = row.invariant(`worst ${exprText(key)}`, read);
  row.add(js`if (${compare(value.code, descending ? "<" : ">", worst)}) continue;`);
}
