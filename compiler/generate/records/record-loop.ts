import type { Column } from "../../ir/expr.ts";
import { hasVariableRecords, type Source } from "../../ir/source.ts";
import type { ScalarType } from "../../ir/types.ts";
import { AT, type Binding, BYTES, LENGTH, LENGTHS, ROW, STARTS, VIEW } from "../../js/bindings.ts";
import { call, type Code, hex, identifier, js } from "../../js/code.ts";
import type { Parameter } from "../../js/module.ts";
import type { ScanOperator, WholeForm } from "../../plan/physical.ts";
import type { RecordBytes, ScannedRecord } from "../expressions/record-access.ts";
import type { Reading } from "../expressions/reading.ts";
import type { ColumnReader, Loop, Row } from "../expressions/row.ts";
import { indexOf, type Place, type WholeRecord } from "../expressions/value.ts";
import { stateOf } from "./frame-states.ts";
import { FramedRecord } from "./framed-record.ts";
import { recordType } from "./record-type.ts";
import { readPlace } from "./place-columns.ts";
import { RecordFields } from "./record-fields.ts";

const [STORED, STORED_VIEW] = [identifier("stored"), identifier("storedView")];

/** What the loops over a source ask of its batches. */
export interface RecordNeeds {
  /** How far past a short record's start they may read. */
  scratchLength: number;
  keepsStored: boolean;
  usesNumbers: boolean;
}

/** A loop over records in the buffer that they were read into. */
export class RecordLoop implements Loop, ScannedRecord {
  readonly batch: Parameter = { name: js`records`, type: "Batch" };
  readonly rows = js`records`;
  readonly columns: ColumnReader;
  readonly scan: ScanOperator;
  readonly source: Source;
  readonly length?: () => Code;
  private readonly needs: RecordNeeds;
  /** Where the last text that is used ends, and how long the longest is. */
  private textEnd = 0;
  private longestText = 0;

  constructor(scan: ScanOperator, needs: RecordNeeds) {
    const { source } = scan;
    const fields = new RecordFields(this, scan);
    this.columns = {
      read: (column, row, options) =>
        scan.columns.has(column) ? fields.read(column, row, options) : this.tell(column, row),
      settle: (column, row) => scan.columns.has(column) && fields.settle(column, row),
      isNumeric: (column, row) => fields.isNumeric(column, row),
      locate: (column, row, type) => fields.locate(column, row, type),
      find: (column, row) => fields.find(column, row),
    };
    this.scan = scan;
    this.source = source;
    this.needs = needs;
    if (hasVariableRecords(source)) this.length = () => LENGTH;
  }

  locate({ offset, length, isText }: RecordBytes): Place {
    const end = offset + length;
    if (this.length || end > this.source.attributes.lrecl) {
      this.needs.scratchLength = Math.max(this.needs.scratchLength, end);
      // A single byte is there or not, so it needs no padding.
      if (isText && length > 1) {
        this.textEnd = Math.max(this.textEnd, end);
        this.longestText = Math.max(this.longestText, length);
      }
    }
    return { bytes: BYTES, view: VIEW, base: AT, offset, length };
  }

  offsetOf(place: Place): Code {
    return js`${indexOf(place)} - ${AT}`;
  }

  scanOf(column: Column): ScanOperator | undefined {
    return this.scan.columns.has(column) ? this.scan : undefined;
  }

  recordOf(): ScannedRecord {
    return this;
  }

  origin(): Code {
    return call("recordOrigin", this.scan.id, this.rows);
  }

  writeOrigin(to: Place): Code {
    return js`${call("writeOrigin", to.view, indexOf(to), this.rows)};`;
  }

  bindings(): { outer: Binding[]; inner: Binding[] } {
    const { textEnd, longestText } = this;
    const { lrecl, page } = this.source.attributes;
    const start = this.length ? js`${STARTS}[${ROW}]` : js`${ROW} * ${lrecl}`;
    const length = this.length?.() ?? js`${lrecl}`;
    const width = js`Math.min(${length} + ${longestText}, ${textEnd})`;
    const padded = call("padRecord", this.rows, start, length, width, hex(page.blank));
    const at =
      textEnd === 0
        ? start
        : this.length
          ? js`${LENGTH} < ${textEnd} ? ${padded} : ${start}`
          : padded;
    return {
      outer: [
        [BYTES],
        [VIEW],
        [STARTS],
        [LENGTHS],
        [STORED],
        [STORED_VIEW, call("viewFrom", js`${STORED}.bytes`)],
      ],
      inner: [
        [LENGTH, js`${LENGTHS}[${ROW}]`],
        [AT, at],
      ],
    };
  }

  wholeRecord(reads: WholeForm): WholeRecord {
    const { recfm, lrecl } = this.source.attributes;
    const number = js`records.firstRecord + ${ROW}`;
    this.needs.usesNumbers ||= reads === "record";
    if (reads === "record" || recfm === "FB") {
      return {
        bytes: BYTES,
        view: VIEW,
        at: AT,
        length: this.length?.() ?? lrecl,
        number,
      };
    }
    this.needs.keepsStored = true;
    const [at, length] = [js`${STORED}.starts[${ROW}]`, js`${STORED}.lengths[${ROW}]`];
    return { bytes: js`${STORED}.bytes`, view: STORED_VIEW, at, length, number };
  }

  /** Reads a column that is no field: it tells of the record, or of the current element. */
  private tell(column: Column, row: Row): Reading {
    const { scan } = this;
    const type = column.type as ScalarType;
    const place = scan.places?.get(column);
    if (place) {
      const frame = place.ancestor && ({ kind: "ancestor", type: place.ancestor } as const);
      return readPlace(place, column, new FramedRecord(this, scan, row).access(frame), row);
    }
    const { table } = scan.unnests.find(({ occurrence }) => occurrence === column) ?? {};
    if (!table) return { kind: "scalar", type, code: recordType(scan, row), canBeNull: false };
    const { isOuter } = table.cursor;
    const number = js`${stateOf(table, row.module)}.number`;
    return {
      kind: "scalar",
      type,
      code: isOuter ? js`(${number} || NaN)` : number,
      canBeNull: isOuter,
    };
  }
}
