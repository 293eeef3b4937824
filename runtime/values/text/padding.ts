// Pads text and short records.

import { Batch, SLACK } from "../../core/batch.ts";

/** Copies a short record to the batch's scratch bytes, pads it to `width`, and gives its start. */
export function padRecord(
  records: Batch,
  start: number,
  length: number,
  width: number,
  blank: number,
): number {
  const { bytes, scratch } = records;
  bytes.copyWithin(scratch, start, start + length);
  for (let index = scratch + length; index < scratch + width; index++) bytes[index] = blank;
  return scratch;
}

/** Makes room for one text value, for the few that cannot be used in place. */
export function textBuffer(length: number): Batch {
  return new Batch(new Uint8Array(length + SLACK));
}

/** Fills a text buffer with `length` bytes and then blanks. It gives true, for use before `&&`. */
export function padText(
  bytes: Uint8Array,
  at: number,
  length: number,
  { bytes: to }: Batch,
  blank: number,
): true {
  for (let done = 0; done < length; done++) to[done] = bytes[at + done];
  for (let done = length; done < to.length - SLACK; done++) to[done] = blank;
  return true;
}

/** Does what `padText` does, and also turns trailing X'00' into blanks. */
export function blankNuls(
  bytes: Uint8Array,
  at: number,
  length: number,
  buffer: Batch,
  blank: number,
): true {
  while (length > 0 && (bytes[at + length - 1] === 0 || bytes[at + length - 1] === blank)) length--;
  return padText(bytes, at, length, buffer, blank);
}

/** Text that a section or an ancestor may cut short. It is copied and padded only if it is. */
export class CutText {
  bytes: Uint8Array;
  view: DataView;
  at = 0;
  private readonly padded: Batch;
  private readonly length: number;
  private readonly blank: number;

  constructor(length: number, blank: number) {
    ({ bytes: this.bytes, view: this.view } = this.padded = textBuffer(length));
    this.length = length;
    this.blank = blank;
  }

  /** Takes the text at `at`, of which `room` bytes are there. It gives true, for use before `&&`. */
  hold(bytes: Uint8Array, view: DataView, at: number, room: number): true {
    const isWhole = room >= this.length;
    this.bytes = isWhole ? bytes : this.padded.bytes;
    this.view = isWhole ? view : this.padded.view;
    this.at = isWhole ? at : 0;
    return isWhole || padText(bytes, at, room, this.padded, this.blank);
  }
}
