// Builds a Parquet schema.

import type { writeMetadata } from "hyparquet-writer/src/metadata.js";

export type FileMetadata = Parameters<typeof writeMetadata>[1];
type SchemaElement = FileMetadata["schema"][number];
export type ColumnMetadata = NonNullable<
  FileMetadata["row_groups"][number]["columns"][number]["meta_data"]
> & {
  /** Only a nested column has this, since its rows are not as many as its values. */
  rows?: bigint;
};

/** The names that the format gives to the repeated group inside a LIST, and to its one member. */
export const LIST_GROUP = "list";
export const LIST_ELEMENT = "element";

/** A BYTE_ARRAY is a string, and a column with a precision is a decimal. */
export interface ParquetColumn {
  readonly name: string;
  /** One of Parquet's physical types, or else STRUCT or LIST. */
  readonly type: string;
  readonly precision?: number;
  readonly scale?: number;
  readonly isDate?: boolean;
  /** TIME or TIMESTAMP, for a count of microseconds in no time zone. */
  readonly clock?: string;
  /** What a STRUCT holds. A LIST has one member, named `LIST_ELEMENT`. */
  readonly members?: readonly ParquetColumn[];
}

export function physicalType({ type }: ParquetColumn): NonNullable<SchemaElement["type"]> {
  return type as NonNullable<SchemaElement["type"]>;
}

export function schemaOf(columns: readonly ParquetColumn[]): SchemaElement[] {
  return [{ name: "root", num_children: columns.length }, ...columns.flatMap(elementsOf)];
}

/** The columns that hold values, each named by the structs and lists around it too. */
export function leavesOf(columns: readonly ParquetColumn[], path = ""): ParquetColumn[] {
  return columns.flatMap((column) => {
    const name = path && column.name === LIST_ELEMENT ? path : path + (path && ".") + column.name;
    return column.members ? leavesOf(column.members, name) : { ...column, name };
  });
}

function elementsOf(column: ParquetColumn): SchemaElement | SchemaElement[] {
  IF_NESTED: if (column.members) return groupElements(column, column.members);
  return {
    name: column.name,
    type: physicalType(column),
    type_length: column.type === "FIXED_LEN_BYTE_ARRAY" ? 16 : undefined,
    repetition_type: "OPTIONAL",
    ...annotationOf(column),
  };
}

/** A schema lists each group before its members. */
function groupElements(
  { name, type }: ParquetColumn,
  members: readonly ParquetColumn[],
): SchemaElement[] {
  const group = { name, repetition_type: "OPTIONAL", num_children: members.length } as const;
  const inner = members.flatMap(elementsOf);
  if (type !== "LIST") return [group, ...inner];
  return [
    { ...group, converted_type: "LIST", logical_type: { type: "LIST" } },
    { name: LIST_GROUP, repetition_type: "REPEATED", num_children: 1 },
    ...inner,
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
