// Compares two dictionaries.

import type { Dictionary, DictionaryColumn } from "./dictionary.ts";

/** The first way in which `actual` is not `expected`, in words that name the field. */
export function differenceOf(expected: Dictionary, actual: Dictionary): string | undefined {
  for (const [at, column] of expected.columns.entries()) {
    const other = actual.columns.at(at);
    if (!other) return `it lacks the field ${column.name}`;
    if (other.name !== column.name)
      return `it has the field ${other.name} in place of ${column.name}`;
    // A flag's place follows from the other fields, so a change in one of those is named first.
    const difference = columnDifference(column, other, (property) => property !== "nullFlag");
    if (difference) return difference;
  }
  const extra = actual.columns.at(expected.columns.length);
  if (extra) return `it has the extra field ${extra.name}`;
  for (const [at, column] of expected.columns.entries()) {
    const difference = columnDifference(column, actual.columns[at], () => true);
    if (difference) return difference;
  }
  if (actual.recordLength === expected.recordLength) return undefined;
  return `its records are ${actual.recordLength} bytes long, not ${expected.recordLength}`;
}

function columnDifference(
  expected: DictionaryColumn,
  actual: DictionaryColumn,
  counts: (property: string) => boolean,
): string | undefined {
  const properties = Object.keys({ ...expected, ...actual }).filter(counts);
  const property = properties.find((key) => expected[key] !== actual[key]);
  if (property === undefined) return undefined;
  const [is, was] = [actual, expected].map((column) => JSON.stringify(column[property]) ?? "none");
  return `the ${property} of the field ${expected.name} is ${is}, not ${was}`;
}
