import { isWide } from "../../functions/typing.ts";
import type { Source } from "../../ir/source.ts";
import { dependsOnCount, encodingOf, fieldType, hasInvalidValues } from "../../ir/storage.ts";
import { all, call, type Code, data, hex, joined, js } from "../../js/code.ts";
import { describeType } from "../../layouts/describe.ts";
import type {
  Bound,
  Count,
  CursorFrame,
  Element,
  EndGap,
  Frame,
  Gap,
} from "../../layouts/layout.ts";
import { Lazy } from "../expressions/lazy.ts";
import { limitOf, type RecordAccess } from "../expressions/record-access.ts";
import type { Row } from "../expressions/row.ts";
import { indexOf, type Place } from "../expressions/value.ts";
import { readDate } from "./storage/date.ts";
import type { StoredField } from "./storage/decoder.ts";
import { readNumber } from "./storage/index.ts";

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
  private readonly frames: Frames;
  private readonly source: Source;
  private readonly row: Row;
  private readonly isLenient: boolean;
  private readonly counts = new Map<Count, Lazy>();
  private readonly gapSums = new Map<string, Lazy>();
  /** The sums that are sure to be computed before the code that is being generated. */
  private addedUp: ReadonlySet<Lazy> = new Set();

  constructor(source: Source, frames: Frames, row: Row, isLenient: boolean) {
    this.source = source;
    this.frames = frames;
    this.row = row;
    this.isLenient = isLenient;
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
      ...bounds.map((bound) => this.holds(bound)),
      this.isInRecord(element, access) ?? this.isKnown(gapsBefore),
      this.isKnown(gapsWithin),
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
    return { ...place, base: js`${place.base} - ${this.gapName(gapsBefore)}` };
  }

  /** How many bytes there are from a present element on, if its frame can cut it short unpadded. */
  roomOfCut({ frame, offset, field, gapsBefore }: Element): Code | undefined {
    const access = this.accessOf(frame);
    const length = access.isCut ? lengthIfShort(access, offset + field.length) : undefined;
    const slide = gapsBefore.length > 0 ? js` + ${this.gapName(gapsBefore)}` : undefined;
    return length && js`${length}${slide}${offset > 0 ? js` - ${offset}` : undefined}`;
  }

  /** How many elements a table has in use, or NaN, and how far the tables before it move it. */
  extentOf({ outer, count, table, bounds, gapsBefore }: CursorFrame): { count: Code; shift: Code } {
    const tests = [
      this.accessOf(outer).isPresent,
      ...bounds.map((bound) => this.holds(bound)),
      this.isKnown(gapsBefore),
    ].filter((test) => test !== undefined);
    const own = count ? this.count(count).value : js`${table.max}`;
    return {
      count: tests.length > 0 ? js`${all(tests)} ? ${own} : NaN` : own,
      shift: gapsBefore.length > 0 ? js`-(${this.gapName(gapsBefore)} ?? 0)` : js`0`,
    };
  }

  /** The sum of some gaps, if there are any. */
  unused(gaps: readonly Gap[]): Code | undefined {
    if (gaps.length === 0) return undefined;
    const sum = this.gapSum(gaps);
    return this.addedUp.has(sum) ? sum.name : sum.value;
  }

  /** How far into its record the element starts. It is NaN if its table does not have it. */
  offset({ bounds, offset, gapsBefore }: Element): Code {
    const slid = gapsBefore.length > 0 ? js`${offset} - ${this.unused(gapsBefore)}` : js`${offset}`;
    return bounds.length > 0
      ? js`(${all(bounds.map((bound) => this.holds(bound)))} ? ${slid} : NaN)`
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

  /** Computes here the counts that the element always needs. */
  settle(element: Element): void {
    if (!dependsOnCount(element)) return;
    const { bounds, gapsBefore, gapsWithin } = element;
    const sums = [gapsBefore, gapsWithin].filter((gaps) => gaps.length > 0);
    const lazies = bounds.map(({ count }) => this.count(count));
    for (const lazy of [...lazies, ...sums.map((gaps) => this.gapSum(gaps))]) lazy.settle();
  }

  /** The variable that `isPresent` leaves the gaps' sum in. */
  gapName(gaps: readonly Gap[]): Code {
    return this.gapSum(gaps).name;
  }

  private isText({ field }: Element): boolean {
    return fieldType(field, this.source.attributes).kind === "text";
  }

  /** Text needs only its first byte, since a short record is padded. */
  private isInRecord(element: Element, access: RecordAccess): Code | undefined {
    const { offset, field, gapsBefore } = element;
    const needed = offset + (this.isText(element) ? 1 : field.length);
    const length = lengthIfShort(access, needed);
    const slide = gapsBefore.length > 0 ? js` + ${this.unused(gapsBefore)}` : undefined;
    return length && js`${length}${slide} >= ${needed}`;
  }

  private isKnown(gaps: readonly Gap[]): Code | undefined {
    return gaps.length > 0 ? js`!${call("isNull", this.unused(gaps))}` : undefined;
  }

  private holds({ count, subscript }: Bound): Code {
    return js`${this.count(count).value} >= ${subscript}`;
  }

  private count(count: Count): Lazy {
    const { element, min, max } = count;
    const what = count.isLength ? "VARCHAR length" : "DEPENDING ON count";
    return this.lazy(this.counts, count, element.name, () =>
      this.ifPresent(element, () => {
        const stored = this.stored(element, { reportsInvalid: true });
        const field = this.describe(element, `${what} from ${min} to ${max}`);
        const number = this.scaled(readNumber(stored), element);
        return call("checkedCount", number, min, max, stored.rows, indexOf(stored.place), field);
      }),
    );
  }

  private gapSum(gaps: readonly Gap[]): Lazy {
    return this.lazy(this.gapSums, this.keyOf(gaps), "unused", () => this.addUp(gaps));
  }

  private keyOf(gaps: readonly Gap[]): string {
    const nameOf = ({ count }: EndGap | Bound): string => this.count(count).name.text;
    const keyOfOne = (gap: Gap) =>
      "frame" in gap
        ? `#${gap.frame().cursor.id}`
        : [nameOf(gap), gap.stride, gap.bounds.map((b) => nameOf(b) + b.subscript)];
    return gaps.map(keyOfOne).join();
  }

  /**
   * A count that follows a table is placed by the gaps before it. Their sum is kept on the way, so
   * that the count can name it. Otherwise the code would double with each count.
   */
  private addUp(gaps: readonly Gap[]): Code {
    const users = gaps.flatMap((gap) => ("frame" in gap ? [] : [gap, ...gap.bounds]));
    const counts = new Set(users.map(({ count }) => count));
    const stops = new Set([...counts].map(({ element }) => element.gapsBefore.length));
    const before = this.addedUp;
    const added = (this.addedUp = new Set(before));
    const steps: Code[] = [];
    let sizes: Code[] = [];
    for (const [at, gap] of gaps.entries()) {
      if (at > 0 && stops.has(at)) {
        const soFar = this.gapSum(gaps.slice(0, at));
        steps.push(js`${soFar.name} ??= ${joined(sizes, " + ")}`);
        added.add(soFar);
        sizes = [soFar.name];
      }
      sizes.push(this.sizeOf(gap));
    }
    this.addedUp = before;
    const sum = joined(sizes, " + ");
    return steps.length > 0 ? js`(${joined([...steps, sum], ", ")})` : sum;
  }

  private sizeOf(gap: Gap): Code {
    if ("frame" in gap) return this.frames.unusedInside(gap.frame());
    const { count, stride, bounds } = gap;
    const size = js`(${count.max} - ${this.count(count).value}) * ${stride}`;
    const tests = bounds.map((bound) => this.holds(bound));
    return bounds.length > 0 ? js`(${joined(tests, " && ")} ? ${size} : 0)` : size;
  }

  private lazy<Key>(all: Map<Key, Lazy>, key: Key, hint: string, compute: () => Code): Lazy {
    const lazy = all.get(key) ?? new Lazy(this.row, hint, compute);
    all.set(key, lazy);
    return lazy;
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
