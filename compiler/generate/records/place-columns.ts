import { HEADER } from "../../../runtime/input/variable/record-chain.ts";
import type { Column } from "../../ir/expr.ts";
import type { PlaceFunction } from "../../ir/relation.ts";
import { ROW } from "../../js/bindings.ts";
import { call, js } from "../../js/code.ts";
import type { Reading } from "../expressions/reading.ts";
import type { RecordAccess } from "../expressions/record-access.ts";
import type { Row } from "../expressions/row.ts";
import { placeOfBuffer } from "../expressions/value.ts";

/** Reads a column that tells of the current record as a whole. */
export function readPlace(
  name: PlaceFunction,
  { type }: Column,
  record: RecordAccess,
  row: Row,
): Reading {
  if (type.kind === "text") {
    const file = row.invariant("file name", call("fileNameOf", record.rows));
    const place = placeOfBuffer(file, type.length);
    return { kind: "text", type, place, used: js`${file}.used` };
  }
  const { layout, attributes } = record.source;
  // A layout that counts the RDW sees each record with it.
  const length = record.length
    ? js`(${record.length()}${layout.countsHeader ? js` - ${HEADER}` : undefined})`
    : js`(${attributes.lrecl})`;
  const code = name === "RECORD_NUMBER" ? js`(${record.rows}.firstRecord + ${ROW})` : length;
  return { kind: "scalar", type, code, canBeNull: false };
}
