import { HEADER } from "../../../runtime/input/variable/record-chain.ts";
import type { Column } from "../../ir/expr.ts";
import type { Place } from "../../ir/relation.ts";
import { ROW } from "../../js/bindings.ts";
import { call, js } from "../../js/code.ts";
import type { Reading } from "../expressions/reading.ts";
import type { RecordAccess } from "../expressions/record-access.ts";
import type { Row } from "../expressions/row.ts";
import { placeOfBuffer } from "../expressions/value.ts";

/** Reads a column that tells of a record as a whole. */
export function readPlace(place: Place, { type }: Column, record: RecordAccess, row: Row): Reading {
  const { rows, isPresent } = record;
  if (type.kind === "text") {
    const file = row.invariant("file name", call("fileNameOf", rows));
    const place = placeOfBuffer(file, type.length);
    return { kind: "text", type, place, used: js`${file}.used` };
  }
  const { layout, attributes } = record.source;
  // A layout that counts the RDW sees each record with it.
  const length = record.length
    ? js`(${record.length()}${layout.countsHeader ? js` - ${HEADER}` : undefined})`
    : js`(${attributes.lrecl})`;
  const number = js`(${rows}.firstRecord${place.ancestor ? undefined : js` + ${ROW}`})`;
  const own = place.function === "RECORD_NUMBER" ? number : length;
  const code = isPresent ? js`(${isPresent} ? ${own} : NaN)` : own;
  return { kind: "scalar", type, code, canBeNull: !!isPresent };
}
