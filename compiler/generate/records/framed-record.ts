import { numberLiteral } from "../../functions/literals.ts";
import { shortText } from "../../functions/print.ts";
import type { Expr } from "../../ir/expr.ts";
import { isFixedPlace } from "../../ir/record-rules.ts";
import type { Guard, SectionPlace } from "../../ir/relation.ts";
import { hasVariableRecords, lineOf } from "../../ir/source.ts";
import { dependsOnCount } from "../../ir/storage.ts";
import { columnsIn, memoized } from "../../ir/walk.ts";
import { all, call, type Code, js, not } from "../../js/code.ts";
import { framesOf } from "../../layouts/elements.ts";
import type { CursorFrame, Frame, SectionFrame } from "../../layouts/element-types.ts";
import type { RecordType } from "../../layouts/layout.ts";
import type { ScanOperator } from "../../plan/physical.ts";
import { isTrue } from "../expressions/conditions.ts";
import { Lazy } from "../expressions/lazy.ts";
import { declareForRow } from "../expressions/loop.ts";
import {
  changed,
  limitOf,
  type RecordAccess,
  type ScannedRecord,
  shifted,
} from "../expressions/record-access.ts";
import type { Row } from "../expressions/row.ts";
import { indexOf } from "../expressions/value.ts";
import { ElementReader, type Frames } from "./element-reader.ts";
import { nameOf, stateOf } from "./frame-states.ts";

/** Two scans of one layout have the same frames, and a join's loop can read both. */
const keysIn = memoized<ScanOperator, (key: object) => object>(() => memoized(() => ({})));

/** A scan's record under one guard, and the frames within it. */
export class FramedRecord implements Frames {
  private readonly record: RecordAccess;
  private readonly scan: ScanOperator;
  private readonly row: Row;
  private readonly isLenient: boolean;
  private readonly guard?: Guard;
  private isNull?: Lazy;
  private readonly found = new Map<SectionFrame, Lazy>();

  constructor(
    record: RecordAccess,
    scan: ScanOperator,
    row: Row,
    isLenient = false,
    guard?: Guard,
  ) {
    this.record = record;
    this.scan = scan;
    this.row = row;
    this.isLenient = isLenient;
    this.guard = guard;
  }

  reader(): ElementReader {
    return new ElementReader(this.scan.source, this, this.row, this.isLenient);
  }

  unusedInside(frame: CursorFrame): Code {
    const doc = `How many bytes the elements of ${frame.name} leave unused.`;
    const sum = this.declare(frame, `unused in ${frame.name}`, doc, (own) => {
      const record = new FramedRecord(recordIn(own, this.scan), this.scan, own, this.isLenient);
      return record.addUpInside(frame);
    });
    const { isPresent } = this.access(frame.outer);
    return isPresent ? js`(${isPresent} ? ${sum} : NaN)` : sum;
  }

  /** Finds here whether the row has a frame, so that its fields need not each do that. */
  settle(frame: Frame | undefined): void {
    const frames = framesOf({ frame }).toReversed();
    // What lies outside an UNNEST's element is that loop's to find, under its own guard.
    for (const one of frames.slice(frames.findLastIndex(({ kind }) => kind === "cursor") + 1))
      if (one.kind === "section" && this.isTested(one)) this.presenceOf(one).settle();
  }

  access(frame?: Frame): RecordAccess {
    switch (frame?.kind) {
      case undefined:
        return changed(this.record, { isPresent: this.guarded(this.record.isPresent) });
      case "ancestor":
        return this.ancestor(frame.type);
      case "section":
        return this.section(frame);
      case "numbered": {
        const whole = this.access(frame.outer);
        const state = stateOf(frame.outer, this.row.module);
        const isPresent = all([whole.isPresent, js`${state}.count >= ${frame.number}`]);
        const shift = js`${frame.number - 1} * ${state}.length`;
        return changed(frame.number > 1 ? shifted(whole, shift) : whole, { isPresent });
      }
      case "cursor":
        return this.element(frame);
    }
  }

  private ancestor(type: RecordType): RecordAccess {
    const { source } = this.record;
    const level = lineOf(type).length - 1;
    const rows = this.row.invariant(type.name, js`records.lineage.ancestors[${level}]`);
    const memory = { bytes: js`${rows}.bytes`, view: js`${rows}.view`, base: js`${rows}.at` };
    return {
      source,
      rows,
      isPresent: this.guarded(js`${rows}.length >= 0`),
      length: hasVariableRecords(source) ? () => js`${rows}.length` : undefined,
      isCut: true,
      locate: ({ offset, length }) => ({ ...memory, offset, length }),
      offsetOf: (place) => js`${indexOf(place)} - ${memory.base}`,
      writeOrigin: (to) => js`${call("writeOrigin", to.view, indexOf(to), rows)};`,
    };
  }

  private section(frame: SectionFrame): RecordAccess {
    const outer = this.access(frame.outer);
    const place = this.placeOf(frame);
    const isPresent = this.isTested(frame) ? this.presenceOf(frame).value : outer.isPresent;
    if (!isFixedPlace(frame, place)) {
      const state = stateOf(frame, this.row.module);
      const length = () => js`${state}.length`;
      return changed(shifted(outer, js`${state}.start`), { isPresent, length });
    }
    const start = place.start.kind === "literal" ? Number(place.start.value) : 0;
    const { length } = outer;
    return changed(outer, {
      isPresent,
      length: length && start > 0 ? () => js`${length()} - ${start}` : length,
      fixedLength: limitOf(outer) - start,
      locate: (bytes) => outer.locate({ ...bytes, offset: start + bytes.offset }),
    });
  }

  /** The loop has found all that lies outside the element, so only the guard is left to test. */
  private element(frame: CursorFrame): RecordAccess {
    const outer = this.access(frame.outer);
    const state = stateOf(frame, this.row.module);
    const isPresent = this.guarded(frame.cursor.isOuter ? js`${state}.number > 0` : undefined);
    const room = roomFor(frame, outer);
    const length = isSection(frame) ? outer.length : room && (() => js`${room} - ${state}.shift`);
    return changed(shifted(outer, js`${state}.shift`), { isPresent, length });
  }

  private guarded(isPresent: Code | undefined): Code | undefined {
    const { when, unless } = this.guard ?? {};
    if (!when && !unless) return isPresent;
    if (unless) this.isNull ??= new Lazy(this.row, "is null", () => this.test(unless));
    return all([isPresent, when && isTrue(when, this.row), this.isNull && not(this.isNull.value)]);
  }

  /** A condition on fields that move or have such conditions is a function, or code would multiply. */
  private test(condition: Expr): Code {
    const { rules, columns } = this.scan;
    const isPlain = columnsIn(condition).every((column) => {
      const element = columns.get(column);
      const moves = element && (element.frame || dependsOnCount(element));
      return !moves && !rules?.guards.get(column)?.unless;
    });
    if (isPlain && !this.isLenient) return isTrue(condition, this.row);
    return this.declare(this.guard as Guard, "is null", shortText(condition), (own) =>
      isTrue(condition, own),
    );
  }

  private isTested(frame: SectionFrame): boolean {
    const place = this.placeOf(frame);
    return place.when !== undefined || !isFixedPlace(frame, place);
  }

  private presenceOf(frame: SectionFrame): Lazy {
    const name = frame.section.group?.name ?? "rest";
    const doc = `Whether the record has ${nameOf(frame)}.`;
    const find = (own: Row) =>
      new FramedRecord(recordIn(own, this.scan), this.scan, own, this.isLenient).find(frame);
    const lazy =
      this.found.get(frame) ??
      new Lazy(this.row, `has ${name}`, () =>
        all([this.guarded(undefined), this.declare(frame, `find ${name}`, doc, find)]),
      );
    this.found.set(frame, lazy);
    return lazy;
  }

  /** Tells whether the row has a section, and leaves its place in its `Section`. */
  private find(frame: SectionFrame): Code {
    const { row, isLenient } = this;
    const place = this.placeOf(frame);
    const { when, start, length, count } = place;
    const outer = this.access(frame.outer);
    const tests = [outer.isPresent, when && isTrue(when, row)];
    if (isFixedPlace(frame, place)) return all(tests);
    const unused = this.reader().counts.unused(frame.gapsBefore);
    const numbers = [length, count].map((one) => one && row.scalar(one).code);
    const isFound = call(
      js`${stateOf(frame, row.module)}.find`,
      isLenient ? js`null` : outer.rows,
      outer.length?.() ?? limitOf(outer),
      js`(${row.scalar(start).code})${unused && js` - ${unused}`}`,
      ...numbers,
    );
    return all([...tests, isFound]);
  }

  /** Adds a loop over a table's elements, and gives the sum of their gaps. */
  private addUpInside(frame: CursorFrame): Code {
    const { row } = this;
    const { offset, table } = frame;
    const outer = this.access(frame.outer);
    // A STREAM's reader must know how far the counts may lie.
    outer.locate({ offset, length: table.max * table.stride, isText: false, slides: true });
    const { count, shift } = this.reader().extentOf(frame);
    const [cursor, sum] = [stateOf(frame, row.module), row.scope.name("sum")];
    row.add(js`let ${sum} = 0;`);
    row.add(js`${call(js`${cursor}.start`, outer.rows, count, shift, table.stride)};`);
    row.openLoop(js`while (${cursor}.next())`);
    const unused = row.constant("gaps", js`${this.reader().counts.unused(frame.gapsWithin())}`);
    row.add(js`${cursor}.shorten(${unused});`, js`${sum} += ${unused};`);
    return sum;
  }

  /** Declares a function of the current row, once for each kind of loop and each way of failing. */
  private declare(key: object, name: string, doc: string, generate: (own: Row) => Code): Code {
    const failure = this.isLenient ? "lenient" : this.row.failure;
    return this.row.shared(
      keysIn(this.scan)(key),
      failure,
      (own) => declareForRow(own, name, doc, generate(own)).call,
    );
  }

  private placeOf(frame: SectionFrame): SectionPlace {
    return this.scan.rules?.sections.get(frame) ?? { start: numberLiteral(0n) };
  }
}

export function recordIn(row: Row, scan: ScanOperator): ScannedRecord {
  return row.loop.recordOf?.(scan) as ScannedRecord;
}

export function isSection({ outer, table }: CursorFrame): boolean {
  return outer?.kind === "section" && outer.section.table === table;
}

/** The length of what holds a table, unless all of the table is sure to lie within it. */
export function roomFor({ offset, table }: CursorFrame, outer: RecordAccess): Code | undefined {
  const fits = offset + table.max * table.stride <= limitOf(outer);
  return outer.length?.() ?? (fits ? undefined : js`${limitOf(outer)}`);
}
