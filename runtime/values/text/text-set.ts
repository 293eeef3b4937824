// A set of text values.

import { hashBytes, slotCountFor } from "../hash.ts";
import { compareBytes, hexView, textEnd } from "./bytes.ts";

/** The values of a long IN list. */
export class TextSet {
  private readonly values: DataView;
  /** A pair for each slot: where a value starts, and its length plus one. */
  private readonly slots: Int32Array;
  private readonly mask: number;
  private readonly blank: number;

  /** `list` has the values in hex, without their trailing blanks, between commas. */
  constructor(list: string, blank: number) {
    const lengths = list.split(",").map((hex) => hex.length / 2);
    this.values = hexView(list.replaceAll(",", ""));
    this.mask = slotCountFor(lengths.length) - 1;
    this.slots = new Int32Array(2 * (this.mask + 1));
    this.blank = blank;
    let at = 0;
    for (const length of lengths) {
      this.slots.set([at, length + 1], this.slotOf(this.values, at, length));
      at += length;
    }
  }

  has(view: DataView, at: number, length: number): boolean {
    return this.slots[this.slotOf(view, at, textEnd(view, at, length, this.blank) - at) + 1] !== 0;
  }

  private slotOf(view: DataView, at: number, length: number): number {
    const { slots, values, mask } = this;
    for (let slot = hashBytes(view, at, length) & mask; ; slot = (slot + 1) & mask) {
      const held = slots[2 * slot + 1] - 1;
      if (held < 0) return 2 * slot;
      if (held === length && compareBytes(values, slots[2 * slot], view, at, length) === 0) {
        return 2 * slot;
      }
    }
  }
}
