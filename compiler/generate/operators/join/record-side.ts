import { KEY_AT } from "../../../../runtime/memory/entry.ts";
import type { Column } from "../../../ir/expr.ts";
import type { Scan } from "../../../ir/relation.ts";
import { hasVariableRecords, type Source } from "../../../ir/source.ts";
import { dependsOnCount } from "../../../ir/storage.ts";
import { ENTRIES } from "../../../js/bindings.ts";
import { call, js, type Code } from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import { copyBytes, roundToWords } from "../../expressions/bytes.ts";
import { placeIn, type Extent } from "../../expressions/entry-layout.ts";
import type { ColumnReader, Row } from "../../expressions/row.ts";
import { indexOf, type Place } from "../../expressions/value.ts";
import type { RecordAccess, RecordBytes } from "../../records/record-access.ts";
import { RecordFields } from "../../records/record-fields.ts";
import type { RecordLoop } from "../../records/record-loop.ts";
import { NEW_ENTRY, openRow, type Rows } from "../rows.ts";
import type { JoinKey } from "./key.ts";
import { JoinSide } from "./side.ts";

/**
 * The records of a scan. Its entries carry the bytes that are used after the join, undecoded,
 * since bad bytes do not matter in a record that finds no match.
 */
export class RecordSide extends JoinSide implements RecordAccess {
  readonly source: Source;
  readonly length?: () => Code;
  private readonly scan: Scan;
  private readonly input: Rows;
  private readonly module: Module;
  private readonly sequenceAt: number;
  private readonly carried = new Map<string, { bytes: RecordBytes; extent: Extent }>();
  private readonly sliding: RecordBytes[] = [];
  /** The text that the key holds just as the record does, and so need not be carried twice. */
  private readonly inKey: readonly { offset: number; extent: Extent }[];
  private lengthExtent?: Extent;

  constructor(side: number, key: JoinKey, input: Rows, scan: Scan, module: Module) {
    super(side, key);
    this.source = scan.source;
    this.scan = scan;
    this.input = input;
    this.module = module;
    this.sequenceAt = KEY_AT + key.length;
    this.inKey = key.verbatim(side).flatMap(({ column, extent }) => {
      const element = scan.columns.get(column);
      return element && !dependsOnCount(element) ? { offset: element.offset, extent } : [];
    });
    if (!hasVariableRecords(scan.source)) return;
    this.length = () => {
      this.lengthExtent ??= this.layout.bytes(4);
      return js`${this.entry.view}.getInt32(${indexOf(placeIn(this.entry, this.lengthExtent))}, true)`;
    };
  }

  has(column: Column): boolean {
    return this.scan.columns.has(column);
  }

  columns(): ColumnReader {
    return new RecordFields(this, this.scan.columns);
  }

  locate(bytes: RecordBytes): Place {
    const { offset, length, slides, isText } = bytes;
    if (slides) {
      // Where fields slide, all of the record is carried.
      this.sliding.push(bytes);
      this.recordOffset ??= this.layout.bytes(this.source.layout.length).offset;
      return placeIn(this.entry, { offset: this.recordOffset + offset, length });
    }
    const inKey = this.inKey.find((one) => one.offset === offset && one.extent.length === length);
    if (inKey && isText) return placeIn(this.entry, inKey.extent);
    const id = `${offset} ${length} ${isText}`;
    const carried = this.carried.get(id) ?? { bytes, extent: this.layout.bytes(length) };
    this.carried.set(id, carried);
    return placeIn(this.entry, carried.extent);
  }

  finish(): { row: Row; fill: Code } {
    const { recordOffset, lengthExtent } = this;
    const row = openRow(this.input, this.module);
    const record = row.loop as RecordLoop;
    for (const bytes of this.sliding) record.locate(bytes);
    const all = [...this.carried.values()];
    if (recordOffset !== undefined) {
      const length = roundToWords(this.source.layout.length);
      const bytes = { offset: 0, length: this.source.layout.length, isText: false, slides: false };
      all.push({ bytes, extent: { offset: recordOffset, length } });
    }
    const lengthAt = lengthExtent && indexOf(placeIn(NEW_ENTRY, lengthExtent));
    const fill = js`${[
      js`${call("writeOrigin", ENTRIES, js`entry + ${this.sequenceAt}`, record.rows)};`,
      ...all.map(({ bytes, extent }) =>
        copyBytes(record.locate(bytes), placeIn(NEW_ENTRY, extent)),
      ),
      lengthAt && js`entries.setInt32(${lengthAt}, ${record.length?.()}, true);`,
    ]}`;
    return { row, fill };
  }
}
