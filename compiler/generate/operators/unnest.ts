import { exprText } from "../../functions/print.ts";
import type { Unnest } from "../../ir/relation.ts";
import { all, call, type Code, comment, js, not } from "../../js/code.ts";
import type { ScanOperator } from "../../plan/physical.ts";
import { isTrue } from "../expressions/conditions.ts";
import type { Row } from "../expressions/row.ts";
import { stateOf } from "../records/frame-states.ts";
import { FramedRecord, isSection, recordIn, roomFor } from "../records/framed-record.ts";

/** Puts the rest of a loop's body into an inner loop, over the elements of a table. */
export function openUnnest(
  { table, guard, on }: Pick<Unnest, "table" | "guard" | "on">,
  row: Row,
): void {
  const scan = row.loop.scan as ScanOperator;
  const framed = (own = guard) => new FramedRecord(recordIn(row, scan), scan, row, false, own);
  const record = framed();
  const reader = record.reader();
  const cursor = stateOf(table, row.module);
  row.add(comment(`UNNEST ${table.name}`));
  record.settle(table.outer);
  const outer = record.access(table.outer);
  let numbers: (Code | number | undefined)[];
  if (table.outer?.kind === "section" && isSection(table)) {
    const section = stateOf(table.outer, row.module);
    numbers = [js`${outer.isPresent} ? ${section}.count : NaN`, 0, js`${section}.length`];
  } else {
    const { count, shift } = reader.extentOf(table);
    const room = roomFor(table, outer);
    numbers = [count, shift, table.table.stride, room && js`${room} - ${table.offset}`];
  }
  row.add(js`${call(js`${cursor}.start`, outer.rows, ...numbers)};`);
  const { isOuter } = table.cursor;
  row.openLoop(js`while (${cursor}.${isOuter ? js`nextOrNone` : js`next`}())`);

  const hasElement = isOuter ? js`${cursor}.number > 0` : undefined;
  const unused = framed({}).reader().counts.unused(table.gapsWithin());
  if (unused) row.add(js`${hasElement && js`if (${hasElement}) `}${cursor}.shorten(${unused});`);
  if (on) {
    row.add(comment(`ON ${exprText(on)}`));
    row.add(js`if (${all([hasElement, not(isTrue(on, row))])}) continue;`);
  }
  if (isOuter) row.add(js`${cursor}.isMatched = true;`);
}
