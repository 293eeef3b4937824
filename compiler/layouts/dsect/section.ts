import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Draft, Field, Storage } from "../layout.ts";
import { MAX_RECORD_LENGTH, recordTooLong } from "../limits.ts";
import { fail } from "../parsing/failure.ts";
import type { Constant } from "./constants.ts";
import { endOf, type Overlay, resolveOverlays } from "./overlays.ts";

/** One DSECT: its location counter and its fields. */
export class Section {
  location = 0;
  /** The highest value that the location counter has reached. */
  highest = 0;
  private readonly name: string;
  private readonly span: Span;
  private readonly inStar: boolean;
  private readonly fields: Draft<Field>[] = [];
  private readonly overlays: Overlay[] = [];
  /** The fields that overlap no earlier field, sorted by offset. */
  private readonly primaryFields: Field[] = [];

  constructor(name: string, span: Span, inStar: boolean) {
    this.name = name;
    this.span = span;
    this.inStar = inStar;
  }

  moveTo(location: number, span: Span): void {
    checkEnd(location, span);
    this.location = location;
    this.highest = Math.max(this.highest, location);
  }

  /** Reserves storage. An unnamed field is returned too, since EQUs may name its bits. */
  reserve(name: string, constant: Constant, span: Span): Field {
    const { duplication, lengths, storage, boundary } = constant;
    this.moveTo(Math.ceil(this.location / boundary) * boundary, span);
    const offset = this.location;
    const [length] = lengths;
    if (duplication === 0) {
      return this.overlay(name, { offset, length, storage, span }, constant.hasExplicitLength);
    }
    this.moveTo(offset + duplication * lengths.reduce((sum, each) => sum + each), span);
    const max = lengths.every((each) => each === length) ? duplication * lengths.length : 1;
    const field = this.add(name, { offset, length, storage, span });
    if (max > 1) field.tables = [{ min: max, max, stride: length }];
    if (name && this.addPrimary(field)) field.inStar = this.inStar;
    return field;
  }

  /** Adds an overlay whose length is not yet known. Call the result to set its length and type. */
  reserveOverlay(name: string, span: Span): (constant: Constant) => void {
    const offset = this.location;
    const field = this.overlay(name, { offset, length: 1, storage: { kind: "hex" }, span }, true);
    return ({ lengths: [length], storage }) => {
      checkEnd(offset + length, span);
      Object.assign(field, { length, storage });
    };
  }

  /** Adds a field to `primaryFields` and returns true, unless it overlaps one of them. */
  private addPrimary(field: Field): boolean {
    let [low, high] = [0, this.primaryFields.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (endOf(this.primaryFields[middle]) <= field.offset) low = middle + 1;
      else high = middle;
    }
    const isFree = (this.primaryFields.at(low)?.offset ?? Infinity) >= endOf(field);
    if (isFree) this.primaryFields.splice(low, 0, field);
    return isFree;
  }

  overlay(name: string, place: Place, isSized: boolean): Field {
    checkEnd(place.offset + place.length, place.span);
    const field = this.add(name, place);
    if (name) this.overlays.push({ field, isSized });
    return field;
  }

  finish(): { fields: Field[]; length: number } {
    const { fields, length } = resolveOverlays(this.fields, this.overlays, this.highest);
    if (!this.name || fields.length === 0) return { fields, length };
    const whole: Field = {
      ...fieldAt(this.name, { offset: 0, length, storage: { kind: "char" }, span: this.span }),
      isGroup: true,
      isRecord: true,
      members: this.primaryFields,
    };
    return { fields: [whole, ...fields], length };
  }

  private add(name: string, place: Place): Draft<Field> {
    const field = { ...fieldAt(name || "FILLER", place), groups: this.name ? [this.name] : [] };
    if (name) this.fields.push(field);
    return field;
  }
}

interface Place {
  readonly offset: number;
  readonly length: number;
  readonly storage: Storage;
  readonly span: Span;
}

function checkEnd(end: number, span: Span): void {
  if (!(end <= MAX_RECORD_LENGTH)) fail(recordTooLong(), span);
}

function fieldAt(name: string, place: Place): Field {
  return { name, ...place, groups: [], tables: [], isGroup: false, inStar: false };
}
