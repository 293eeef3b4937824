// Builds a Parquet schema.

import type { writeMetadata } from "hyparquet-writer/src/metadata.js";

export type FileMetadata = Parameters<typeof writeMetadata>[1];
type SchemaElement = FileMetadata["schema"][number];
export type ColumnMetadata = NonNullable<
  FileMetadata["row_groups"][number]["columns"][number]["meta_data"]
>;

/** A BYTE_ARRAY is a string, and a column with a precision is a decimal. */
export interface ParquetColumn {
  readonly name: string;
  /** One of Parquet's physical types. */
  readonly type: string;
  readonly precision?: number;
  readonly scale?: number;
  readonly isDate?: boolean;
  /** TIME or TIMESTAMP, for a count of microseconds in no time zone. */
  readonly clock?: string;
}

export function physicalType({ type }: ParquetColumn): NonNullable<SchemaElement["type"]> {
  return type as NonNullable<SchemaElement["type"]>;
}

export function schemaOf(columns: readonly ParquetColumn[]): SchemaElement[] {
  return [
    { name: "root", num_children: columns.length },
    ...columns.map((column) => ({
      name: column.name,
      type: physicalType(column),
      type_length: column.type === "FIXED_LEN_BYTE_ARRAY" ? 16 : undefined,
      repetition_type: "OPTIONAL" as const,
      ...annotationOf(column),
    })),
  ];
}

/** Old readers know only the converted type, so both kinds are given. */
function annotationOf(column: ParquetColumn): Partial<SchemaElement> {
  const { type, precision, scale = 0, isDate, clock } = column;
  if (type === "BYTE_ARRAY") return { converted_type: "UTF8", logical_type: { type: "STRING" } };
  if (isDate) return { converted_type: "DATE", logical_type: { type: "DATE" } };
  // The converted types for these two would say that they are in UTC.
  if (clock === "TIME" || clock === "TIMESTAMP") {
    return { logical_type: { type: clock, isAdjustedToUTC: false, unit: "MICROS" } };
  }
  if (precision === undefined) return {};
  const decimal = { precision, scale };
  return { converted_type: "DECIMAL", ...decimal, logical_type: { type: "DECIMAL", ...decimal } };
}
