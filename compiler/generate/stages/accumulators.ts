import { FLOAT_LIMBS, limbCount } from "../../../runtime/values/sum.ts";
import type { Aggregate, FieldOperand } from "../../ir/operand.ts";
import { aggregateType, AVG_EXTRA_DECIMALS } from "../../ir/types.ts";
import { copyBytes, orderOfBytes } from "../bytes.ts";
import { call, comment, equal, joined, js, not, type Code } from "../code.ts";
import { placeIn, readScalar, readSlot, writeSlot } from "../entry-layout.ts";
import type { Entry, EntryLayout, Extent, Slot } from "../entry-layout.ts";
import { isWide, type Reading } from "../reading.ts";
import type { Row } from "../row.ts";
import { compare } from "../scalars.ts";
import { indexOf, type Value } from "../value.ts";
import { ENTRY_IN_HAND } from "./rows.ts";

const UNROLLED_LIMBS = 2;

/** The group that is added to, and a partial group that is merged into it. */
export const GROUP: Entry = { bytes: js`entries`, view: js`entries`, base: js`group` };
export const OTHER: Entry = { bytes: js`otherView`, view: js`otherView`, base: js`other` };

/** Counts and sums are doubles, which `state` and `otherState` index from `start` and `otherAt`. */
const ownIndex = ({ offset }: Extent): Code => js`start + ${offset / 8}`;
const otherIndex = ({ offset }: Extent): Code => js`otherAt + ${offset / 8}`;

/** The state of a group's aggregates. All of it starts as zeros, and is shared where it can be. */
export class Accumulators {
  /** Statements that take the row in hand into `group`. */
  readonly updates: Code[] = [];
  /** Statements that take the partial group `other` into `group`. */
  readonly merges: Code[] = [];
  private readonly layout: EntryLayout;
  private readonly row: Row;
  private readonly counts = new Map<FieldOperand | undefined, Extent>();
  private readonly sums = new Map<FieldOperand, Extent>();

  constructor(layout: EntryLayout, row: Row) {
    this.layout = layout;
    this.row = row;
  }

  /** Adds what the aggregate needs, and tells how to read it from a finished group. */
  add(aggregate: Aggregate): Reading {
    const { function: name, argument, type } = aggregate;
    if (name === "MIN" || name === "MAX")
      return readSlot(this.extreme(name, argument), ENTRY_IN_HAND);
    if (type.kind === "text") throw new Error(`${aggregate.name} is text`);
    const count = this.countOf(argument);
    if (name === "COUNT") return { kind: "scalar", type, code: count, canBeNull: false };
    const sum = this.sum(argument);
    const at = js`view, ${indexIn(ENTRY_IN_HAND, sum)}`;
    const total = call("readSum", at, sum.length / 8);
    const mean = call("average", total, count, AVG_EXTRA_DECIMALS);
    const result = name === "SUM" ? total : mean;
    const exact = isWide(type) ? result : js`Number(${result})`;
    const float = call("readFloatSum", at, name === "AVG" ? count : undefined);
    const code = js`(${count} > 0 ? ${type.kind === "float" ? float : exact} : NaN)`;
    return { kind: "scalar", type, code, canBeNull: true };
  }

  /** Counts the rows for which `test` is true. */
  addFiltered({ name, type }: Aggregate, test: Code): Reading {
    if (type.kind === "text") throw new Error(`${name} is text`);
    return { kind: "scalar", type, code: readCount(this.newCounter(name, test)), canBeNull: false };
  }

  /** NULLs are counted, not values, so that the usual row costs nothing. */
  private countOf(argument?: FieldOperand): Code {
    const rows = readCount(this.counter());
    const isNull = argument && this.row.value(argument).isNull;
    return isNull ? js`(${rows} - ${readCount(this.counter(argument, isNull))})` : rows;
  }

  private counter(argument?: FieldOperand, isNull?: Code): Extent {
    const name = argument ? `NULLs of ${argument.name}` : "COUNT(*)";
    return remember(this.counts, argument, () => this.newCounter(name, isNull));
  }

  private newCounter(name: string, test?: Code): Extent {
    const extent = this.layout.doubles(1);
    const count = js`state[${ownIndex(extent)}]`;
    this.note(name);
    this.updates.push(js`${test && js`if (${test}) `}${count}++;`);
    this.merges.push(js`${count} += otherState[${otherIndex(extent)}];`);
    return extent;
  }

  private sum(argument: FieldOperand): Extent {
    return remember(this.sums, argument, () => {
      const value = this.row.value(argument);
      if (value.kind === "text") throw new Error(`${argument.name} is text`);
      const type = aggregateType("SUM", value.type);
      const isFloat = type.kind !== "decimal";
      const limbs = isFloat ? FLOAT_LIMBS : limbCount(type.digits);
      const extent = this.layout.doubles(limbs);
      const add = isFloat ? "addToFloatSum" : isWide(value.type) ? "addToWideSum" : "addToSum";
      const own = js`state, ${ownIndex(extent)}`;
      this.note(`SUM(${argument.name})`);
      const update = call(add, own, value.code);
      this.updates.push(unless(value.isNull, js`${update};`));
      this.merges.push(mergeLimbs(extent, limbs));
      return extent;
    });
  }

  private extreme(name: "MIN" | "MAX", argument: FieldOperand): Slot {
    const value = this.row.comparable(argument);
    const slot = this.layout.slot(value.type, true);
    const better = name === "MIN" ? "<" : ">";
    const isEmpty = (entry: Entry): Code =>
      equal(js`${entry.view}.getInt32(${indexIn(entry, slot)})`, 0);
    const [own, other] = [placeIn(GROUP, slot), placeIn(OTHER, slot)];
    const beats = js`(${isEmpty(GROUP)} || ${beatsHeld(value, better, slot)})`;
    const takesPart = [
      value.isNull && not(value.isNull),
      // MIN passes over "no date".
      name === "MIN" && value.kind === "scalar" && value.type.kind === "date"
        ? js`${value.code} !== 0`
        : undefined,
    ];
    const otherBeats = compare(orderOfBytes(other, own), better, js`0`);
    const write = writeSlot(slot, { ...value, isNull: undefined }, GROUP);
    this.note(`${name}(${argument.name})`);
    this.updates.push(js`if (${joined([...takesPart, beats], " && ")}) {\n${write}\n}`);
    this.merges.push(js`if (${isEmpty(GROUP)} || (${not(isEmpty(OTHER))} && ${otherBeats})) {
      ${copyBytes(other, own)}
    }`);
    return slot;
  }

  private note(name: string): void {
    this.updates.push(comment(name));
    this.merges.push(comment(name));
  }
}

function readCount(extent: Extent): Code {
  return js`view.getFloat64(${indexIn(ENTRY_IN_HAND, extent)}, true)`;
}

function mergeLimbs(sum: Extent, limbs: number): Code {
  if (limbs > UNROLLED_LIMBS) {
    return js`${call("mergeSums", js`state`, ownIndex(sum), js`otherState`, otherIndex(sum), limbs)};`;
  }
  return js`${Array.from({ length: limbs }, (_, index) => {
    const limb = { offset: sum.offset + 8 * index, length: 8 };
    return js`${call("addToSum", js`state`, ownIndex(limb), js`otherState[${otherIndex(limb)}]`)};`;
  })}`;
}

function beatsHeld(value: Value, better: "<" | ">", slot: Slot): Code {
  if (value.kind === "scalar") {
    return compare(value.code, better, readScalar(placeIn(GROUP, slot), value.type));
  }
  const held = placeIn(GROUP, { offset: slot.offset + 4, length: value.type.length });
  return compare(orderOfBytes(value.place, held), better, js`0`);
}

function indexIn(entry: Entry, extent: Extent): Code {
  return indexOf(placeIn(entry, extent));
}

function unless(isNull: Code | undefined, statement: Code): Code {
  return isNull ? js`if (${not(isNull)}) ${statement}` : statement;
}

function remember<Key>(known: Map<Key, Extent>, key: Key, create: () => Extent): Extent {
  const extent = known.get(key) ?? create();
  known.set(key, extent);
  return extent;
}
