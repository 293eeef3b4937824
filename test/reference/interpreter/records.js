// A record is `{ dataset, number }` with either its `bytes`, or the `values` that were stored in it.
import { decode, INVALID, isNumeric } from "./decode.js";

/** The field's bytes; null if it is not in this record; INVALID if its table's count is wrong. */
function bytesOf(record, field) {
  let { offset } = field;
  if (field.table) {
    const { counter, least, most, stride } = field.table;
    const count = valueOf(record, counter);
    if (count === null || count === INVALID) return count;
    if (Number(count.units) !== 0 && (count.units < least || count.units > most)) return INVALID;
    if (field.subscript > count.units) return null;
    if (!field.subscript) offset -= (most - Number(count.units)) * stride;
  }
  const bytes = record.bytes.slice(offset, offset + field.length);
  if (bytes.length === 0 || (bytes.length < field.length && field.kind !== "text")) return null;
  return [...bytes, ...Array(field.length - bytes.length).fill(field.page.blank)];
}

/** The missing side of an outer join is an undefined record. */
export function valueOf(record, field) {
  if (!record) return null;
  if (record.values) return record.values[field.index];
  const bytes = bytesOf(record, field);
  return Array.isArray(bytes) ? decode(bytes, field) : bytes;
}

export function holdsNumber(record, field) {
  const bytes = record && bytesOf(record, field);
  return Array.isArray(bytes) && isNumeric(bytes, field);
}
