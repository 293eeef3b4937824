import { hasVariableRecords } from "../../ir/nullability.ts";
import type { Source } from "../../ir/program.ts";
import { call, hex, js, type Code } from "../code.ts";
import type { WholeRecord } from "../formats/form.ts";
import type { Binding, Loop } from "../loop.ts";
import type { RecordAccess, Stretch } from "../record-access.ts";
import { RecordFields } from "../record-fields.ts";
import type { Place } from "../value.ts";

/** What the loops over a source ask of its batches. */
export interface RecordNeeds {
  /** How far past a short record's start they may read. */
  scratchLength: number;
  keepsStored: boolean;
  usesNumbers: boolean;
}

/** A loop over records where they were read. */
export class RecordLoop implements Loop, RecordAccess {
  readonly batch = { name: js`records`, type: "Batch" };
  readonly rows = js`records`;
  readonly operands = new RecordFields(this);
  readonly source: Source;
  readonly length?: () => Code;
  private readonly needs: RecordNeeds;
  /** Where the last text that is used ends, and how long the longest is. */
  private textEnd = 0;
  private longestText = 0;

  constructor(source: Source, needs: RecordNeeds) {
    this.source = source;
    this.needs = needs;
    if (hasVariableRecords(source)) this.length = () => js`length`;
  }

  locate({ offset, length, isText }: Stretch): Place {
    const end = offset + length;
    if (this.length || end > this.source.attributes.lrecl) {
      this.needs.scratchLength = Math.max(this.needs.scratchLength, end);
      if (isText) this.textEnd = Math.max(this.textEnd, end);
      if (isText) this.longestText = Math.max(this.longestText, length);
    }
    return { bytes: js`bytes`, view: js`view`, base: js`at`, offset, length };
  }

  bindings(): { outer: Binding[]; inner: Binding[] } {
    const { textEnd, longestText } = this;
    const { lrecl, page } = this.source.attributes;
    const start = this.length ? js`starts[row]` : js`row * ${lrecl}`;
    const length = this.length?.() ?? js`${lrecl}`;
    const width = js`Math.min(${length} + ${longestText}, ${textEnd})`;
    const padded = call("padRecord", this.rows, start, length, width, hex(page.blank));
    const at =
      textEnd === 0 ? start : this.length ? js`length < ${textEnd} ? ${padded} : ${start}` : padded;
    return {
      outer: [
        [js`bytes`],
        [js`view`],
        [js`starts`],
        [js`lengths`],
        [js`stored`],
        [js`storedView`, call("viewFrom", js`stored.bytes`)],
      ],
      inner: [
        [js`length`, js`lengths[row]`],
        [js`at`, at],
      ],
    };
  }

  wholeRecord(reads: "record" | "framed"): WholeRecord {
    const { recfm, lrecl } = this.source.attributes;
    const number = js`records.firstRecord + row`;
    this.needs.usesNumbers ||= reads === "record";
    if (reads === "record" || recfm === "FB") {
      return {
        bytes: js`bytes`,
        view: js`view`,
        at: js`at`,
        length: this.length?.() ?? js`${lrecl}`,
        number,
      };
    }
    this.needs.keepsStored = true;
    const [at, length] = [js`stored.starts[row]`, js`stored.lengths[row]`];
    return { bytes: js`stored.bytes`, view: js`storedView`, at, length, number };
  }
}
