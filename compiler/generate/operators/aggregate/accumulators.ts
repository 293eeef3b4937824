import { FLOAT_LIMBS, limbCount } from "../../../../runtime/values/numbers/sum.ts";
import { canYieldNull } from "../../../functions/conditions.ts";
import { exprText } from "../../../functions/print.ts";
import { isWide } from "../../../functions/typing.ts";
import type { Expr } from "../../../ir/expr.ts";
import type { AggregateCall } from "../../../ir/relation.ts";
import { aggregateType, AVG_EXTRA_DECIMALS, type Type } from "../../../ir/types.ts";
import { all, call, type Code, comment, equal, js, not } from "../../../js/code.ts";
import { copyBytes, orderOfBytes, slice } from "../../expressions/bytes.ts";
import { describe, isTrue } from "../../expressions/conditions.ts";
import {
  type Entry,
  type EntryLayout,
  type Extent,
  placeIn,
  readScalar,
  readSlot,
  type Slot,
  writeSlot,
} from "../../expressions/entry-layout.ts";
import type { Reading } from "../../expressions/reading.ts";
import type { Row } from "../../expressions/row.ts";
import { compare } from "../../expressions/scalars.ts";
import { indexOf, type Place, unlessNull, type Value } from "../../expressions/value.ts";

const UNROLLED_LIMBS = 2;

/** Where the state of some aggregates is: an entry, and the doubles that it starts in. */
export interface State extends Entry {
  readonly doubles: Code;
  /** The entry's index among the doubles. It is absent if that is 0. */
  readonly firstDouble?: Code;
}

/** One part of a group's state. Several aggregates may share it. */
interface Accumulator {
  readonly name: string;
  /** It may decode values in `row`, and gives the statement that adds them to the state. */
  update(row: Row, own: State): Code | undefined;
  merge(own: State, other: State): Code;
}

/**
 * The one place where aggregates are generated: for groups, for totals and for templates. All their
 * state starts as zeros.
 */
export class Accumulators {
  private readonly layout: EntryLayout;
  /** The entry as the code that reads the results sees it. */
  private readonly result: Entry;
  private readonly all: Accumulator[] = [];
  private readonly counts = new Map<Expr | undefined, Extent>();
  private readonly sums = new Map<Expr, Extent>();
  private readonly extremes = { MIN: new Map<Expr, Slot>(), MAX: new Map<Expr, Slot>() };

  constructor(layout: EntryLayout, result: Entry) {
    this.layout = layout;
    this.result = result;
  }

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  /** Adds the state that an aggregate needs, and tells how to read its result. */
  add({ function: name, argument, filter, result: { type, name: label } }: AggregateCall): Reading {
    if (argument && (name === "MIN" || name === "MAX")) {
      const slot = remember(this.extremes[name], argument, () =>
        this.extreme(name, argument, type),
      );
      return readSlot(slot, this.result);
    }
    if (type.kind === "text") throw new Error(`${label} is text`);
    const count = filter ? this.filteredCount(label, filter) : this.countOf(argument);
    if (!argument || name === "COUNT")
      return { kind: "scalar", type, code: count, canBeNull: false };
    const sum = this.sum(argument);
    const at = js`${this.result.view}, ${indexOf(placeIn(this.result, sum))}`;
    const total = call("readSum", at, sum.length / 8);
    const wide = name === "SUM" ? total : call("average", total, count, AVG_EXTRA_DECIMALS);
    const exact = isWide(type) ? wide : js`Number(${wide})`;
    const float = call("readFloatSum", at, name === "AVG" ? count : undefined);
    const code = js`(${count} > 0 ? ${type.kind === "float" ? float : exact} : NaN)`;
    return { kind: "scalar", type, code, canBeNull: true };
  }

  /** How many values are not NULL. The NULLs are counted, so that the usual row costs nothing. */
  countOf(argument?: Expr): Code {
    const rows = this.read(
      remember(this.counts, undefined, () => this.counter("COUNT(*)", () => ALWAYS)),
    );
    if (!argument || !canYieldNull(argument)) return rows;
    const isNull = (row: Row) => row.value(argument).isNull;
    const nulls = remember(this.counts, argument, () =>
      this.counter(`NULLs of ${exprText(argument)}`, isNull),
    );
    return js`(${rows} - ${this.read(nulls)})`;
  }

  /** The statements that take the current row into the state. */
  updates(row: Row, own: State): Code {
    return js`${this.all.flatMap(({ name, update }) => {
      const statement = update(row, own);
      return statement ? [comment(name), statement] : [];
    })}`;
  }

  /** The statements that add one state to another. */
  merges(own: State, other: State): Code {
    return js`${this.all.flatMap(({ name, merge }) => [comment(name), merge(own, other)])}`;
  }

  private read(count: Extent): Code {
    return js`${this.result.view}.getFloat64(${indexOf(placeIn(this.result, count))}, true)`;
  }

  private filteredCount(name: string, filter: Expr): Code {
    const passes = (row: Row): Code => {
      row.add(describe(filter));
      return row.constant("passes", isTrue(filter, row));
    };
    return this.read(this.counter(name, passes));
  }

  /** Counts the rows for which `test` is true. If it gives no code, it is never true. */
  private counter(name: string, test: (row: Row) => Code | undefined): Extent {
    const extent = this.layout.doubles(1);
    this.all.push({
      name,
      update(row, own) {
        const condition = test(row);
        const increment = js`${doubleIn(own, extent)}++;`;
        return condition === ALWAYS ? increment : condition && js`if (${condition}) ${increment}`;
      },
      merge: (own, other) => js`${doubleIn(own, extent)} += ${doubleIn(other, extent)};`,
    });
    return extent;
  }

  private sum(argument: Expr): Extent {
    return remember(this.sums, argument, () => {
      const type = aggregateType("SUM", argument.type);
      const limbs = type.kind === "decimal" ? limbCount(type.digits) : FLOAT_LIMBS;
      const extent = this.layout.doubles(limbs);
      this.all.push({
        name: `SUM(${exprText(argument)})`,
        update(row, own) {
          const value = row.value(argument);
          if (value.kind === "text") throw new Error(`${exprText(argument)} is text`);
          const add =
            type.kind === "float"
              ? "addToFloatSum"
              : isWide(value.type)
                ? "addToWideSum"
                : "addToSum";
          return unlessNull(
            value,
            js`${call(add, own.doubles, doubleIndex(own, extent), value.code)};`,
          );
        },
        merge: (own, other) => mergeLimbs(own, other, extent, limbs),
      });
      return extent;
    });
  }

  private extreme(name: "MIN" | "MAX", argument: Expr, type: Type): Slot {
    const slot = this.layout.slot(type, true);
    const better = name === "MIN" ? "<" : ">";
    const isEmpty = (entry: Entry): Code =>
      equal(js`${entry.view}.getInt32(${indexOf(placeIn(entry, slot))})`, 0);
    this.all.push({
      name: `${name}(${exprText(argument)})`,
      update(row, own) {
        const value = row.comparable(argument);
        const isDate = value.kind === "scalar" && type.kind === "date";
        const wins = all([
          value.isNull && not(value.isNull),
          // MIN passes over "no date".
          name === "MIN" && isDate ? js`${value.code} !== 0` : undefined,
          js`(${isEmpty(own)} || ${beatsHeld(value, better, placeIn(own, slot))})`,
        ]);
        return js`if (${wins}) {\n${writeSlot(slot, { ...value, isNull: undefined }, own)}\n}`;
      },
      merge(own, other) {
        const [held, offered] = [placeIn(own, slot), placeIn(other, slot)];
        const beats = compare(orderOfBytes(offered, held), better, js`0`);
        const wins = js`${isEmpty(own)} || (${not(isEmpty(other))} && ${beats})`;
        return js`if (${wins}) {\n${copyBytes(offered, held)}\n}`;
      },
    });
    return slot;
  }
}

const ALWAYS = js`true`;

function doubleIndex({ firstDouble }: State, { offset }: Extent): Code {
  return indexOf({ base: firstDouble, offset: offset / 8 });
}

function doubleIn(state: State, extent: Extent): Code {
  return js`${state.doubles}[${doubleIndex(state, extent)}]`;
}

function mergeLimbs(own: State, other: State, sum: Extent, limbs: number): Code {
  if (limbs > UNROLLED_LIMBS) {
    const [to, from] = [doubleIndex(own, sum), doubleIndex(other, sum)];
    return js`${call("mergeSums", own.doubles, to, other.doubles, from, limbs)};`;
  }
  return js`${Array.from({ length: limbs }, (_, index) => {
    const limb = { offset: sum.offset + 8 * index, length: 8 };
    return js`${call("addToSum", own.doubles, doubleIndex(own, limb), doubleIn(other, limb))};`;
  })}`;
}

function beatsHeld(value: Value, better: "<" | ">", slot: Place): Code {
  if (value.kind === "scalar") return compare(value.code, better, readScalar(slot, value.type));
  return compare(orderOfBytes(value.place, slice(slot, 4, value.type.length)), better, js`0`);
}

function remember<Key, Item>(known: Map<Key, Item>, key: Key, create: () => Item): Item {
  const item = known.get(key) ?? create();
  known.set(key, item);
  return item;
}
