import { KEY_AT } from "../../../../runtime/memory/entry.ts";
import { canYieldNull } from "../../../functions/conditions.ts";
import { exprText } from "../../../functions/print.ts";
import type { Column, Expr } from "../../../ir/expr.ts";
import type { Type } from "../../../ir/types.ts";
import { keepsUnmatched } from "../../../ir/walk.ts";
import { call, type Code, comment, joined, js } from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import type { JoinOperator } from "../../../plan/physical.ts";
import {
  EntryLayout,
  type Extent,
  fillWords,
  placeIn,
  type Slot,
  writeScalar,
  writeSlot,
} from "../../expressions/entry-layout.ts";
import type { Row } from "../../expressions/row.ts";
import { commonType, convert, isLossy } from "../../expressions/scalars.ts";
import { translationOf } from "../../expressions/tables.ts";
import { indexOf } from "../../expressions/value.ts";
import { NEW_ENTRY } from "../rows.ts";

/**
 * A key that can match ends with this word. One that cannot ends with its side, 0 or 1, and so
 * equals no key of the other side.
 */
const MATCHABLE = 2;

const SIGN: Type = { kind: "decimal", digits: 1, scale: 0 };

interface Part {
  /** The left and the right value. */
  readonly values: readonly Expr[];
  readonly isNullSafe: boolean;
  readonly slot: Slot;
  /**
   * If a wide decimal is joined to a float, this holds its rounding, so only exact values match.
   */
  readonly loss?: Slot;
  /** Translates the right side's text into the left side's code page. */
  readonly translation?: Code;
}

/** The ON keys in one form, whatever their storage, scale and code page on each side. */
export class JoinKey {
  /** Whether each side's rows without a match are kept. */
  readonly keeps: readonly [boolean, boolean];
  readonly length: number;
  readonly parts: readonly Part[];
  private readonly flag?: Extent;

  constructor({ type, keys }: JoinOperator, module: Module) {
    this.keeps = keepsUnmatched(type);
    const pairs = keys.map(({ values, isNullSafe }) => ({
      values,
      isNullSafe,
      translation: translationOf(values[1].type, values[0].type, module),
    }));
    const layout = new EntryLayout();
    const needsFlag = pairs.some(({ values, isNullSafe, translation }) =>
      values.some(
        (key, side) => this.keeps[side] && (!!translation || (canYieldNull(key) && !isNullSafe)),
      ),
    );
    this.parts = pairs.map((pair) => {
      const slot = layout.slot(
        keyType(pair.values),
        needsFlag || (pair.isNullSafe && pair.values.some(canYieldNull)),
      );
      const canLose = pair.values.some((key) => isLossy(key.type, slot.type));
      return { ...pair, slot, loss: canLose ? layout.slot(SIGN, false) : undefined };
    });
    if (needsFlag) this.flag = layout.bytes(4);
    this.length = layout.size - KEY_AT;
  }

  /** The text columns that a side's key holds unchanged, and where. */
  verbatim(side: number): { column: Column; extent: Extent }[] {
    return this.parts.flatMap(({ values, slot, translation }) => {
      const column = values[side];
      if (column.kind !== "column" || column.type.kind !== "text") return [];
      if (column.type.nulsAreBlanks || (side === 1 && translation)) return [];
      return { column, extent: { offset: slot.offset + textAt(slot), length: column.type.length } };
    });
  }

  /** Decodes a side's keys, and gives what writes them into the new entry. */
  write(side: number, row: Row): Code {
    const parts = this.parts.map((part) => writePart(part, side, row));
    const names = this.parts.map(({ values }) => exprText(values[side])).join(", ");
    const isMatchless = joined(
      parts.map((part) => part.isMatchless),
      " || ",
    );
    const isDropped = !this.keeps[side] && !isMatchless.isEmpty;
    const flagWord =
      isDropped || isMatchless.isEmpty
        ? js`${MATCHABLE}`
        : js`${isMatchless} ? ${side} : ${MATCHABLE}`;
    return js`${[
      comment(`ON ${names}`),
      ...parts.map(({ prepare }) => prepare),
      isDropped ? js`if (${isMatchless}) continue;` : undefined,
      ...parts.map(({ write }) => write),
      this.flag && js`entries.setInt32(${indexOf(placeIn(NEW_ENTRY, this.flag))}, ${flagWord});`,
    ]}`;
  }
}

/** NULL is written to sort lowest, so that a merge keeps its row in order. */
function writePart(
  { values, isNullSafe, slot, loss, translation }: Part,
  side: number,
  row: Row,
): { prepare?: Code; isMatchless?: Code; write?: Code } {
  const value = row.comparable(values[side]);
  const isNull = isNullSafe ? undefined : value.isNull;
  const place = placeIn(NEW_ENTRY, slot);
  if (value.kind === "scalar") {
    if (slot.type.kind === "text") throw new Error("a number is joined with text");
    const { code, type } = value;
    const lost = isLossy(type, slot.type) ? call("lostInDouble", code, type.scale) : js`0`;
    const write = js`${[
      writeScalar(place, slot.type, convert(code, type, slot.type)),
      loss && writeScalar(placeIn(NEW_ENTRY, loss), SIGN, lost),
    ]}`;
    return { isMatchless: isNull, write };
  }
  const { page } = slot.type.kind === "text" ? slot.type : value.type;
  if (side === 0 || !translation) {
    const write = writeSlot(slot, { ...value, type: { ...value.type, page } }, NEW_ENTRY);
    return { isMatchless: isNull, write };
  }
  const from = js`${value.place.bytes}, ${indexOf(value.place)}, ${value.place.length}`;
  const fails = js`!${call("translate", from, translation, place.view, indexOf(place, textAt(slot)))}`;
  const presence = slot.canBeNull ? js`${place.view}.setInt32(${indexOf(place)}, 1);` : undefined;
  return {
    prepare: js`${[fillWords(place, Math.imul(page.blank, 0x01010101)), presence]}`,
    isMatchless: joined([isNull, fails], " || "),
  };
}

/** Text that can be NULL follows a word which says whether it is. */
function textAt({ canBeNull }: Slot): number {
  return canBeNull ? 4 : 0;
}

function keyType(values: readonly Expr[]): Type {
  const [left, right] = values.map(({ type }) => type);
  if (left.kind !== "text" && right.kind !== "text") return commonType(left, right);
  if (left.kind !== "text" || right.kind !== "text")
    throw new Error("text is joined with a number");
  return { ...left, length: Math.max(left.length, right.length) };
}
