// Writes a Parquet file's footer.

import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { schemaOf, type ColumnMetadata, type FileMetadata, type ParquetColumn } from "./schema.ts";

/**
 * In Thrift's compact protocol, a list starts with a byte that has its length and its type. A
 * length of 15 or more follows that byte instead.
 */
const LIST_OF_STRUCTS = 0x0c;
const LONG_LIST = 15;
/** The library ends a footer with its length. */
const LENGTH_BYTES = 4;

/**
 * A file's metadata. As objects it would take kilobytes for each column of each group, so each
 * group is kept as its bytes, cut from a footer that lists it alone.
 */
export class Footer {
  private readonly schema: FileMetadata["schema"];
  /** The footer of a file with no rows and no row groups. */
  private readonly empty: Uint8Array;
  private readonly groups: Uint8Array[] = [];
  private rows = 0n;
  /** How many bytes follow the list of groups. */
  private tailLength?: number;

  constructor(columns: readonly ParquetColumn[]) {
    this.schema = schemaOf(columns);
    this.empty = this.serialize([], 0n);
  }

  addGroup(columns: readonly ColumnMetadata[]): void {
    const group = {
      // The format has retired `file_offset`, and asks for zero.
      columns: columns.map((meta_data) => ({ file_offset: 0n, meta_data })),
      num_rows: columns[0].num_values,
      total_byte_size: columns.reduce((sum, column) => sum + column.total_uncompressed_size, 0n),
    };
    IF_NESTED: group.num_rows = columns[0].rows ?? group.num_rows;
    const alone = this.serialize([group], 0n);
    const { empty } = this;
    this.tailLength ??= empty.length - 1 - empty.findIndex((byte, at) => byte !== alone[at]);
    this.groups.push(alone.slice(empty.length - this.tailLength, -this.tailLength));
    this.rows += group.num_rows;
  }

  *bytes(): Generator<Uint8Array> {
    const { groups, tailLength } = this;
    if (tailLength === undefined) return yield this.empty;
    const frame = this.serialize([], this.rows);
    const list = new ByteWriter();
    list.appendUint8((Math.min(groups.length, LONG_LIST) << 4) | LIST_OF_STRUCTS);
    if (groups.length >= LONG_LIST) list.appendVarInt(groups.length);
    const head = frame.subarray(0, -tailLength - 1);
    const parts = [head, list.getBytes(), ...groups, frame.subarray(-tailLength, -LENGTH_BYTES)];
    yield* parts;
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32LE(parts.reduce((sum, part) => sum + part.length, 0));
    yield length;
  }

  private serialize(row_groups: FileMetadata["row_groups"], num_rows: bigint): Uint8Array {
    const { schema } = this;
    const writer = new ByteWriter();
    const constants = { version: 1, created_by: "mqflc", metadata_length: 0 };
    writeMetadata(writer, { ...constants, schema, num_rows, row_groups });
    return writer.getBytes();
  }
}
