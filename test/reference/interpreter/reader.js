import { INVALID } from "./decode.js";
import { holdsNumber, valueOf } from "./records.js";

/** Reads rows, and keeps account of what is wrong in them. */
export class Reader {
  /** For each step that met invalid values, in order: the `side` and `record` of each. */
  faults = [];
  /** The records that break a NOSORT promise. */
  disorders = [];

  constructor(keepsInvalid) {
    this.keepsInvalid = keepsInvalid;
  }

  /** Does one step on a record of each source. It gives undefined if the row is to be skipped. */
  read(records, step) {
    const faulty = [];
    const result = step({
      holdsNumber: ({ side, field }) => holdsNumber(records[side], field),
      value({ side, field }, facesDate = false) {
        const value = valueOf(records[side], field);
        const isNoDate =
          facesDate && field.kind === "number" && value?.units > 0 && value.units < 1900000;
        if (value !== INVALID && !isNoDate) return value;
        faulty.push({ side, record: records[side] });
        return null;
      },
    });
    if (faulty.length > 0) this.faults.push(faulty);
    return faulty.length === 0 || this.keepsInvalid ? result : undefined;
  }
}
