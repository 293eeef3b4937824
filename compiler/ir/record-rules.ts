// Questions about what a map says of a scan's records.

import { framesOf } from "../layouts/elements.ts";
import type { Element, Frame, SectionFrame } from "../layouts/element-types.ts";
import type { Column, Expr } from "./expr.ts";
import type { Guard, Scan, SectionPlace, StreamLength, Unnest } from "./relation.ts";
import { columnsIn } from "./walk.ts";

/** Whether a section is only some fields at known offsets. It cannot reach past its record. */
export function isFixedPlace(frame: SectionFrame, { start, length, count }: SectionPlace): boolean {
  if (frame.gapsBefore.length > 0) return false;
  return start.kind === "literal" && Number(start.value) >= 0 && !length && !count;
}

/** Whether more than its offset and its counts decide where a column is, or if it is there. */
export function isPlaced(column: Column, element: Element, { rules }: Scan): boolean {
  return element.frame !== undefined || !!rules?.guards.has(column);
}

/** The types of the earlier records that some columns or tables are in. */
export function ancestorsRead(used: readonly Column[], scan: Scan, unnests: readonly Unnest[]) {
  const frames = unnests.flatMap(({ table }) => framesOf({ frame: table }));
  const types = [
    ...used.map((column) => (scan.columns.get(column) ?? scan.places?.get(column))?.ancestor),
    ...frames.map((frame) => (frame.kind === "ancestor" ? frame.type : undefined)),
  ];
  return [...new Set(types)].filter((type) => type !== undefined);
}

/** Some columns of a scan, with those that its map reads to find them and to select its records. */
export function withRuleColumns(
  wanted: readonly Column[],
  { columns, rules, source }: Scan,
  unnests: readonly Unnest[],
): Column[] {
  const ofGuard = (guard?: Guard) => [guard?.when, guard?.unless];
  const ofFrame = (frame?: Frame) =>
    framesOf({ frame }).flatMap((one): (Expr | undefined)[] =>
      one.kind === "section" ? Object.values(rules?.sections.get(one) ?? {}) : [],
    );
  const used = new Set(wanted);
  const add = (exprs: readonly (Expr | undefined)[]) => {
    for (const expr of exprs) for (const column of expr ? columnsIn(expr) : []) used.add(column);
  };
  add([...(rules?.where ?? []), source.type && rules?.type?.column]);
  for (const { guard, table } of unnests) add([...ofGuard(guard), ...ofFrame(table)]);
  for (const column of used) {
    if (column === rules?.type?.column) add([rules.type.value]);
    add([...ofGuard(rules?.guards.get(column)), ...ofFrame(columns.get(column)?.frame)]);
  }
  return [...used];
}

/** The columns that some expressions of a stream's length read, directly or through its map. */
export function columnsBehind(
  exprs: readonly (Expr | undefined)[],
  stream: StreamLength,
): Column[] {
  const own = exprs.flatMap((expr) => (expr ? columnsIn(expr) : []));
  const rules = stream.rules && { ...stream.rules, where: [] };
  return withRuleColumns(own, { kind: "scan", ...stream, rules }, []);
}
