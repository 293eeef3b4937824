import type { FieldInfo } from "../../../../runtime/core/batch.ts";
import { SEQUENCE_LENGTH } from "../../../../runtime/memory/entry.ts";
import type { Column } from "../../../ir/expr.ts";
import { isPlaced } from "../../../ir/record-rules.ts";
import { hasVariableRecords, type Source } from "../../../ir/source.ts";
import { dependsOnCount } from "../../../ir/storage.ts";
import { call, type Code, comment, imported, joined, js } from "../../../js/code.ts";
import type { Element } from "../../../layouts/element-types.ts";
import type { ScanOperator } from "../../../plan/physical.ts";
import { copyBytes, roundToWords } from "../../expressions/bytes.ts";
import {
  type Entry,
  type EntryLayout,
  type Extent,
  placeIn,
} from "../../expressions/entry-layout.ts";
import type {
  FoundBytes,
  RecordAccess,
  RecordBytes,
  ScannedRecord,
} from "../../expressions/record-access.ts";
import type { Loop, Row } from "../../expressions/row.ts";
import { indexOf, type Place } from "../../expressions/value.ts";
import { NEW_ENTRY } from "../rows.ts";

/** What a carried record needs of the side whose entries hold it. */
export interface Carrier {
  readonly layout: EntryLayout;
  readonly rows: Code;
  readonly isPresent?: Code;
  readonly entry: Required<Entry>;
  /** Where an entry has its sequence. For the side of a scan, that is its record's origin. */
  readonly sequence: Extent;
}

/** A field that had to be found before the join. Its offset is `MISSING` if it is NULL. */
interface Copy {
  readonly bytes: Extent;
  readonly offset: Extent;
  /** Only an ancestor's field has an origin of its own. */
  readonly origin?: Extent;
}

/**
 * One scan's record, in the entries of a join's side. They carry the bytes that are used after the
 * join, undecoded, since bad bytes do not matter in a record that finds no match.
 */
export class CarriedRecord implements ScannedRecord {
  readonly source: Source;
  readonly rows: Code;
  readonly isPresent?: Code;
  readonly length?: () => Code;
  /** Where an entry has a copy of the whole record, if it has one. */
  recordOffset?: number;
  private readonly scan: ScanOperator;
  private readonly side: Carrier;
  private readonly carried = new Map<string, { bytes: RecordBytes; extent: Extent }>();
  private readonly sliding: RecordBytes[] = [];
  private readonly copies = new Map<Column, Copy>();
  /** The text that the key holds just as the record does, and so need not be carried twice. */
  private readonly inKey: { offset: number; extent: Extent }[];
  private lengthExtent?: Extent;
  private originExtent?: Extent;

  /** `input` is a loop over the side's rows, and `verbatim` has the columns that its key holds unchanged. */
  constructor(
    scan: ScanOperator,
    side: Carrier,
    input: Loop,
    verbatim: readonly { column: Column; extent: Extent }[],
  ) {
    this.source = scan.source;
    this.rows = side.rows;
    this.scan = scan;
    this.side = side;
    this.inKey = verbatim.flatMap(({ column, extent }) => {
      const element = scan.columns.get(column);
      const isInPlace = element && !dependsOnCount(element) && !isPlaced(column, element, scan);
      return isInPlace ? { offset: element.offset, extent } : [];
    });
    if (input.scan === scan && scan.unnests.length === 0) this.originExtent = side.sequence;
    const hasRecord =
      input.recordOf?.(scan).isPresent &&
      js`${this.wordAt(this.originAt())} !== ${imported("MISSING")}`;
    if (side.isPresent ?? hasRecord) this.isPresent = joined([side.isPresent, hasRecord], " && ");
    if (hasVariableRecords(scan.source))
      this.length = () => this.wordAt((this.lengthExtent ??= side.layout.bytes(4)));
  }

  locate(bytes: RecordBytes): Place {
    const { offset, length, slides, isText } = bytes;
    const { entry, layout } = this.side;
    if (slides) {
      this.sliding.push(bytes);
      return placeIn(entry, { offset: this.wholeAt() + offset, length });
    }
    const inKey = this.inKey.find((one) => one.offset === offset && one.extent.length === length);
    if (inKey && isText) return placeIn(entry, inKey.extent);
    const id = `${offset} ${length} ${isText}`;
    const carried = this.carried.get(id) ?? { bytes, extent: layout.bytes(length) };
    this.carried.set(id, carried);
    return placeIn(entry, carried.extent);
  }

  copyOf(column: Column, { field, ancestor }: Element): RecordAccess {
    const { entry, layout } = this.side;
    const copy = this.copies.get(column) ?? {
      bytes: layout.bytes(field.length),
      offset: layout.bytes(4),
      origin: ancestor && layout.bytes(SEQUENCE_LENGTH),
    };
    this.copies.set(column, copy);
    const origin = () => copy.origin ?? this.originAt();
    const offset = this.wordAt(copy.offset);
    return {
      source: this.source,
      rows: this.rows,
      isPresent: joined([this.isPresent, js`${offset} !== ${imported("MISSING")}`], " && "),
      fixedLength: field.length,
      locate: () => placeIn(entry, copy.bytes),
      offsetOf: () => offset,
      writeOrigin: (to) => copyBytes(placeIn(entry, origin()), to),
      whereabouts: () => ({
        scan: this.scan.id,
        originAt: origin().offset,
        recordAt: copy.bytes.offset,
        offsetAt: copy.offset.offset,
      }),
    };
  }

  origin(): Code {
    const place = placeIn(this.side.entry, this.originAt());
    const origin = js`{ scan: ${this.scan.id}, ...${call("readOrigin", place.view, indexOf(place))} }`;
    return this.isPresent ? js`(${this.isPresent} ? ${origin} : undefined)` : js`(${origin})`;
  }

  writeOrigin(to: Place): Code {
    return copyBytes(placeIn(this.side.entry, this.originAt()), to);
  }

  whereabouts(slides: boolean): FieldInfo["carried"] {
    if (this.originExtent === this.side.sequence) return undefined;
    return {
      scan: this.scan.id,
      originAt: this.originAt().offset,
      recordAt: slides ? this.wholeAt() : 0,
    };
  }

  /** The statements that put it in a new entry. Call this last. */
  fill(record: ScannedRecord, row: Row): Code {
    const { recordOffset, lengthExtent, originExtent } = this;
    for (const bytes of this.sliding) record.locate(bytes);
    const all = [...this.carried.values()];
    if (recordOffset !== undefined) {
      const { length } = this.source.layout;
      const extent = { offset: recordOffset, length: roundToWords(length) };
      all.push({ bytes: { offset: 0, length, isText: false, slides: true }, extent });
    }
    const to = (extent: Extent): Place => placeIn(NEW_ENTRY, extent);
    const copy = js`${[
      originExtent && record.writeOrigin(to(originExtent)),
      ...all.map(({ bytes, extent }) => copyBytes(record.locate(bytes), to(extent))),
      ...[...this.copies].map(([column, copy]) => fillCopy(column, copy, row)),
      lengthExtent &&
        js`entries.setInt32(${indexOf(to(lengthExtent))}, ${record.length?.()}, true);`,
    ]}`;
    if (!record.isPresent || !originExtent) return copy;
    return js`if (${record.isPresent}) {\n${copy}\n} else entries.setInt32(${indexOf(to(originExtent))}, ${imported("MISSING")});`;
  }

  /** Where fields slide, all of the record is carried. */
  private wholeAt(): number {
    return (this.recordOffset ??= this.side.layout.bytes(this.source.layout.length).offset);
  }

  private originAt(): Extent {
    return (this.originExtent ??= this.side.layout.bytes(SEQUENCE_LENGTH));
  }

  private wordAt(extent: Extent): Code {
    const place = placeIn(this.side.entry, extent);
    return js`${place.view}.getInt32(${indexOf(place)}, true)`;
  }
}

function fillCopy(column: Column, copy: Copy, row: Row): Code {
  row.loop.columns.settle?.(column, row);
  const found = row.loop.columns.find?.(column, row) as FoundBytes;
  const setOffset = (offset: Code) =>
    js`entries.setInt32(${indexOf(placeIn(NEW_ENTRY, copy.offset))}, ${offset}, true);`;
  const writes = [
    copyBytes(found.place, placeIn(NEW_ENTRY, copy.bytes)),
    copy.origin && found.writeOrigin(placeIn(NEW_ENTRY, copy.origin)),
    setOffset(found.offset),
  ];
  return js`${comment(column.name)}\nif (${found.isPresent}) {\n${writes}\n} else ${setOffset(imported("MISSING"))}`;
}
