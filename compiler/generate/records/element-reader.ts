import { isWide } from "../../functions/typing.ts";
import type { Source } from "../../ir/source.ts";
import { encodingOf, fieldType, hasInvalidValues } from "../../ir/storage.ts";
import { all, call, type Code, data, hex, joined, js } from "../../js/code.ts";
import { describeType } from "../../layouts/describe.ts";
import type { Count, CursorFrame, Element, Frame } from "../../layouts/element-types.ts";
import { limitOf, type RecordAccess } from "../expressions/record-access.ts";
import type { Row } from "../expressions/row.ts";
import { indexOf, type Place } from "../expressions/value.ts";
import { readDate } from "./storage/date.ts";
import type { StoredField } from "./storage/decoder.ts";
import { readNumber } from "./storage/index.ts";
import { TableCounts } from "./table-counts.ts";

const CENTURY_HINT = "if it is a date like 0124060, declare it in a map with DATE=CYYDDD";

/** How a reader gets at what its elements lie in. */
export interface Frames {
  /** Where the row has the record, or a frame in it. */
  access(frame?: Frame): RecordAccess;
  /** Code that adds up the gaps inside a table's elements. */
  unusedInside(frame: CursorFrame): Code;
}

/** Finds and decodes the elements of one source's record. */
export class ElementReader {
  readonly counts: TableCounts;
  private readonly frames: Frames;
  private readonly source: Source;
  private readonly row: Row;
  private readonly isLenient: boolean;

  constructor(source: Source, frames: Frames, row: Row, isLenient: boolean) {
    this.source = source;
    this.frames = frames;
    this.row = row;
    this.isLenient = isLenient;
    this.counts = new TableCounts(row, {
      count: (count) => this.readCount(count),
      unusedInside: (frame) => frames.unusedInside(frame),
    });
  }

  accessOf(frame?: Frame): RecordAccess {
    return this.frames.access(frame);
  }

  /** Whether the row has the element. Until this has been evaluated, `place` means nothing. */
  isPresent(element: Element): Code | undefined {
    const { bounds, gapsBefore, gapsWithin, field } = element;
    const access = this.accessOf(element.frame);
    const nullFlag = field.stored?.nullFlag;
    const flag =
      nullFlag === undefined
        ? undefined
        : access.locate({ offset: nullFlag, length: 1, isText: false, slides: false });
    const tests = [
      access.isPresent,
      flag && js`${flag.bytes}[${indexOf(flag)}] === 0`,
      ...bounds.map((bound) => this.counts.holds(bound)),
      this.isInRecord(element, access) ?? this.counts.isKnown(gapsBefore),
      this.counts.isKnown(gapsWithin),
      element.isWholeRecord
        ? call("fitsOutput", access.rows, access.length?.(), field.length)
        : undefined,
    ].filter((test) => test !== undefined);
    return tests.length > 0 ? joined(tests, " && ") : undefined;
  }

  place(element: Element): Place {
    const { offset, field, gapsBefore, frame } = element;
    const bytes = { offset, length: field.length, slides: gapsBefore.length > 0 };
    const place = this.accessOf(frame).locate({ ...bytes, isText: this.isText(element) });
    if (!bytes.slides) return place;
    return { ...place, base: js`${place.base} - ${this.counts.gapName(gapsBefore)}` };
  }

  /** How many bytes there are from a present element on, if its frame can cut it short unpadded. */
  roomOfCut({ frame, offset, field, gapsBefore }: Element): Code | undefined {
    const access = this.accessOf(frame);
    const length = access.isCut ? lengthIfShort(access, offset + field.length) : undefined;
    const slide = gapsBefore.length > 0 ? js` + ${this.counts.gapName(gapsBefore)}` : undefined;
    return length && js`${length}${slide}${offset > 0 ? js` - ${offset}` : undefined}`;
  }

  /** How many elements a table has in use, or NaN, and how far the tables before it move it. */
  extentOf({ outer, count, table, bounds, gapsBefore }: CursorFrame): { count: Code; shift: Code } {
    const tests = [
      this.accessOf(outer).isPresent,
      ...bounds.map((bound) => this.counts.holds(bound)),
      this.counts.isKnown(gapsBefore),
    ].filter((test) => test !== undefined);
    const own = count ? this.counts.read(count) : js`${table.max}`;
    return {
      count: tests.length > 0 ? js`${all(tests)} ? ${own} : NaN` : own,
      shift: gapsBefore.length > 0 ? js`-(${this.counts.gapName(gapsBefore)} ?? 0)` : js`0`,
    };
  }

  /** How far into its record the element starts. It is NaN if its table does not have it. */
  offset({ bounds, offset, gapsBefore }: Element): Code {
    const slid =
      gapsBefore.length > 0 ? js`${offset} - ${this.counts.unused(gapsBefore)}` : js`${offset}`;
    return bounds.length > 0
      ? js`(${all(bounds.map((bound) => this.counts.holds(bound)))} ? ${slid} : NaN)`
      : slid;
  }

  /** A number or date, or NaN for NULL. */
  scalar(element: Element, asDate = false): Code {
    return this.ifPresent(element, () => {
      const { date } = element.field;
      const stored = this.stored(element, { reportsInvalid: true });
      if (date) return readDate(stored, date);
      const number = this.scaled(readNumber(stored), element);
      if (!asDate) return number;
      const field = this.describe(element, "date yyyyddd", CENTURY_HINT);
      return call("numberAsDate", number, stored.rows, indexOf(stored.place), field);
    });
  }

  /** The element's bytes, as a decoder needs them. */
  stored(element: Element, { reportsInvalid = false } = {}): StoredField {
    const { field, name } = element;
    const { source } = this;
    const { rows } = this.accessOf(element.frame);
    const type = field.date ? `date ${field.date}` : describeType(field);
    const encoding = encodingOf(field, source.attributes);
    const canFail = reportsInvalid && hasInvalidValues(field, source.attributes);
    const info = canFail ? this.describe(element, type) : undefined;
    const place = this.place(element);
    const { module } = this.row;
    return { storage: field.storage, place, rows, info, encoding, name, module };
  }

  private isText({ field }: Element): boolean {
    return fieldType(field, this.source.attributes).kind === "text";
  }

  /** Text needs only its first byte, since a short record is padded. */
  private isInRecord(element: Element, access: RecordAccess): Code | undefined {
    const { offset, field, gapsBefore } = element;
    const needed = offset + (this.isText(element) ? 1 : field.length);
    const length = lengthIfShort(access, needed);
    const slide = gapsBefore.length > 0 ? js` + ${this.counts.unused(gapsBefore)}` : undefined;
    return length && js`${length}${slide} >= ${needed}`;
  }

  private readCount({ element, min, max, isLength }: Count): Code {
    const what = isLength ? "VARCHAR length" : "DEPENDING ON count";
    return this.ifPresent(element, () => {
      const stored = this.stored(element, { reportsInvalid: true });
      const field = this.describe(element, `${what} from ${min} to ${max}`);
      const number = this.scaled(readNumber(stored), element);
      return call("checkedCount", number, min, max, stored.rows, indexOf(stored.place), field);
    });
  }

  private ifPresent(element: Element, read: () => Code): Code {
    const isPresent = this.isPresent(element);
    return isPresent ? js`(${isPresent} ? ${read()} : NaN)` : read();
  }

  /** Scales a number by the trailing Ps of its picture. */
  private scaled(digits: Code, { field }: Element): Code {
    const places = "scale" in field.storage ? -field.storage.scale : 0;
    if (places <= 0) return digits;
    return isWide(fieldType(field, this.source.attributes))
      ? call("scaleUp", digits, places)
      : js`(${digits} * ${10 ** places})`;
  }

  /** The constant that describes the element in an error. */
  describe(element: Element, type: string, hint?: string): Code | undefined {
    if (this.isLenient) return undefined;
    const { name, offset, field, gapsBefore, frame } = element;
    const { page } = encodingOf(field, this.source.attributes);
    const blank = page.isEbcdic ? undefined : hex(page.blank);
    const moves = gapsBefore.length > 0 || frame !== undefined;
    const carried = this.accessOf(frame).whereabouts?.(moves);
    const slides = moves || carried?.offsetAt !== undefined || undefined;
    const info = { name, offset, length: field.length, type, hint, blank, slides, carried };
    return this.row.module.constant(name, data(info));
  }
}

/** The length of a record or a frame, if it can be less than `needed`. */
function lengthIfShort(access: RecordAccess, needed: number): Code | undefined {
  return access.length?.() ?? (needed > limitOf(access) ? js`${limitOf(access)}` : undefined);
}
