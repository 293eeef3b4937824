import type { Scan } from "../../ir/relation.ts";
import { hasVariableRecords, type Source } from "../../ir/source.ts";
import { AT, BYTES, LENGTH, LENGTHS, ROW, STARTS, VIEW, type Binding } from "../../js/bindings.ts";
import { call, hex, identifier, js, type Code } from "../../js/code.ts";
import type { Parameter } from "../../js/module.ts";
import type { Loop } from "../expressions/row.ts";
import type { Place, WholeRecord } from "../expressions/value.ts";
import type { RecordAccess, RecordBytes } from "./record-access.ts";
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
export class RecordLoop implements Loop, RecordAccess {
  readonly batch: Parameter = { name: js`records`, type: "Batch" };
  readonly rows = js`records`;
  readonly columns: RecordFields;
  readonly scanId?: number;
  readonly source: Source;
  readonly length?: () => Code;
  private readonly needs: RecordNeeds;
  /** Where the last text that is used ends, and how long the longest is. */
  private textEnd = 0;
  private longestText = 0;

  constructor(scan: Pick<Scan, "source" | "columns"> & { id?: number }, needs: RecordNeeds) {
    const { source } = scan;
    this.columns = new RecordFields(this, scan.columns);
    this.scanId = scan.id;
    this.source = source;
    this.needs = needs;
    if (hasVariableRecords(source)) this.length = () => LENGTH;
  }

  locate({ offset, length, isText }: RecordBytes): Place {
    const end = offset + length;
    if (this.length || end > this.source.attributes.lrecl) {
      this.needs.scratchLength = Math.max(this.needs.scratchLength, end);
      if (isText) this.textEnd = Math.max(this.textEnd, end);
      if (isText) this.longestText = Math.max(this.longestText, length);
    }
    return { bytes: BYTES, view: VIEW, base: AT, offset, length };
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

  wholeRecord(reads: "record" | "framed"): WholeRecord {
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
}
