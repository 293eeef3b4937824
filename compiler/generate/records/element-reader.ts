import { isWide } from "../../functions/typing.ts";
import { dependsOnCount, encodingOf, fieldType, hasInvalidValues } from "../../ir/storage.ts";
import { all, call, type Code, data, hex, joined, js } from "../../js/code.ts";
import { describeType } from "../../layouts/describe.ts";
import type { Bound, Count, Element, Gap } from "../../layouts/layout.ts";
import type { RecordAccess } from "../expressions/record-access.ts";
import type { Row } from "../expressions/row.ts";
import { indexOf, type Place } from "../expressions/value.ts";
import { readDate } from "./storage/date.ts";
import type { StoredField } from "./storage/decoder.ts";
import { readNumber } from "./storage/index.ts";

const CENTURY_HINT = "if it is a date like 0124060, declare it in a map with DATE=CYYDDD";

/** A variable that is computed when a row first needs it. */
interface Lazy {
  readonly name: Code;
  compute(): Code;
  /** Whether the code so far is sure to have computed it. */
  isComputed: boolean;
}

/** Finds and decodes the elements of one source's record. */
export class ElementReader {
  readonly access: RecordAccess;
  private readonly row: Row;
  private readonly isLenient: boolean;
  private readonly counts = new Map<Count, Lazy>();
  private readonly gapSums = new Map<string, Lazy>();

  constructor(access: RecordAccess, row: Row, isLenient: boolean) {
    this.access = access;
    this.row = row;
    this.isLenient = isLenient;
  }

  /** Whether the row has the element. Until this has been evaluated, `place` means nothing. */
  isPresent(element: Element): Code | undefined {
    const { bounds, gapsBefore, gapsWithin, field } = element;
    const nullFlag = field.stored?.nullFlag;
    const flag =
      nullFlag === undefined
        ? undefined
        : this.access.locate({ offset: nullFlag, length: 1, isText: false, slides: false });
    const tests = [
      this.access.isPresent,
      flag && js`${flag.bytes}[${indexOf(flag)}] === 0`,
      ...bounds.map((bound) => this.holds(bound)),
      this.isInRecord(element) ?? this.isKnown(gapsBefore),
      this.isKnown(gapsWithin),
      element.isWholeRecord
        ? call("fitsOutput", this.access.rows, this.access.length?.(), field.length)
        : undefined,
    ].filter((test) => test !== undefined);
    return tests.length > 0 ? joined(tests, " && ") : undefined;
  }

  place(element: Element): Place {
    const { offset, field, gapsBefore } = element;
    const bytes = { offset, length: field.length, slides: gapsBefore.length > 0 };
    const place = this.access.locate({ ...bytes, isText: this.isText(element) });
    if (!bytes.slides) return place;
    return { ...place, base: js`${place.base} - ${this.gapName(gapsBefore)}` };
  }

  /** How far into its record the element starts. It is NaN if its table does not have it. */
  offset({ bounds, offset, gapsBefore }: Element): Code {
    const slid =
      gapsBefore.length > 0 ? js`${offset} - ${valueOf(this.gapSum(gapsBefore))}` : js`${offset}`;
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
    const { rows, source } = this.access;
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
    for (const lazy of [...lazies, ...sums.map((gaps) => this.gapSum(gaps))]) {
      if (!lazy.isComputed) this.row.add(js`${valueOf(lazy)};`);
      lazy.isComputed = true;
    }
  }

  /** The variable that `isPresent` leaves the gaps' sum in. */
  gapName(gaps: readonly Gap[]): Code {
    return this.gapSum(gaps).name;
  }

  private isText({ field }: Element): boolean {
    return fieldType(field, this.access.source.attributes).kind === "text";
  }

  /** Text needs only its first byte, since a short record is padded. */
  private isInRecord(element: Element): Code | undefined {
    const { offset, field, gapsBefore } = element;
    const { lrecl } = this.access.source.attributes;
    const needed = offset + (this.isText(element) ? 1 : field.length);
    const length = this.access.length?.() ?? (needed > lrecl ? js`${lrecl}` : undefined);
    const slide = gapsBefore.length > 0 ? js` + ${valueOf(this.gapSum(gapsBefore))}` : undefined;
    return length && js`${length}${slide} >= ${needed}`;
  }

  private isKnown(gaps: readonly Gap[]): Code | undefined {
    return gaps.length > 0 ? js`!${call("isNull", valueOf(this.gapSum(gaps)))}` : undefined;
  }

  private holds({ count, subscript }: Bound): Code {
    return js`${valueOf(this.count(count))} >= ${subscript}`;
  }

  private count(count: Count): Lazy {
    const { element, min, max } = count;
    return this.lazy(this.counts, count, element.name, () =>
      this.ifPresent(element, () => {
        const stored = this.stored(element, { reportsInvalid: true });
        const field = this.describe(element, `DEPENDING ON count from ${min} to ${max}`);
        const number = this.scaled(readNumber(stored), element);
        return call("checkedCount", number, min, max, stored.rows, indexOf(stored.place), field);
      }),
    );
  }

  private gapSum(gaps: readonly Gap[]): Lazy {
    const nameOf = ({ count }: Gap | Bound): string => this.count(count).name.text;
    const key = gaps
      .map((gap) => [nameOf(gap), gap.stride, gap.bounds.map((b) => nameOf(b) + b.subscript)])
      .join();
    return this.lazy(this.gapSums, key, "unused", () => {
      const sizes = gaps.map(({ count, stride, bounds }) => {
        const size = js`(${count.max} - ${valueOf(this.count(count))}) * ${stride}`;
        const tests = bounds.map((bound) => this.holds(bound));
        return bounds.length > 0 ? js`(${joined(tests, " && ")} ? ${size} : 0)` : size;
      });
      return joined(sizes, " + ");
    });
  }

  private lazy<Key>(all: Map<Key, Lazy>, key: Key, hint: string, compute: () => Code): Lazy {
    const lazy = all.get(key) ?? { name: this.row.variable({}, hint), compute, isComputed: false };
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
    return isWide(fieldType(field, this.access.source.attributes))
      ? call("scaleUp", digits, places)
      : js`(${digits} * ${10 ** places})`;
  }

  /** The constant that describes the element in an error. */
  describe(element: Element, type: string, hint?: string): Code | undefined {
    if (this.isLenient) return undefined;
    const { name, offset, field, gapsBefore } = element;
    const { page } = encodingOf(field, this.access.source.attributes);
    const blank = page.isEbcdic ? undefined : hex(page.blank);
    const slides = gapsBefore.length > 0 || undefined;
    const carried = this.access.whereabouts?.(!!slides);
    const info = { name, offset, length: field.length, type, hint, blank, slides, carried };
    return this.row.module.constant(name, data(info));
  }
}

function valueOf({ name, compute, isComputed }: Lazy): Code {
  return isComputed ? name : js`(${name} ??= ${compute()})`;
}
