// Remembers text from an earlier row.

import { SLACK } from "../core/batch.ts";
import { copyWords } from "../values/text/bytes.ts";
import { trimmedSize } from "./padding.ts";

/** A copy of a text value from an earlier row, which starts as NULL. */
export class PreviousText {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  isNull = true;
  private readonly length: number;
  private readonly blank: number | undefined;

  /** If `blank` is given, trailing X'00' compares as that byte. */
  constructor(length: number, blank?: number) {
    this.bytes = new Uint8Array(length + SLACK);
    this.view = new DataView(this.bytes.buffer);
    this.length = length;
    this.blank = blank;
  }

  keep(view: DataView, at: number, isNull = false): void {
    this.isNull = isNull;
    if (isNull) return;
    const size = this.sizeOf(view, at);
    copyWords(view, at, this.view, 0, size);
    for (let i = size; i < this.length; i++) this.bytes[i] = this.blank ?? 0;
  }

  equals(view: DataView, at: number, isNull = false): boolean {
    return isNull || this.isNull ? isNull === this.isNull : this.compare(view, at) === 0;
  }

  /** Gives a negative number when the text at `at` sorts before the copy. */
  protected compare(view: DataView, at: number): number {
    const size = this.sizeOf(view, at);
    for (let i = 0; i < this.length; i++) {
      const difference = (i < size ? view.getUint8(at + i) : (this.blank ?? 0)) - this.bytes[i];
      if (difference !== 0) return difference;
    }
    return 0;
  }

  private sizeOf(view: DataView, at: number): number {
    return this.blank === undefined ? this.length : trimmedSize(view, at, this.length, this.blank);
  }
}
