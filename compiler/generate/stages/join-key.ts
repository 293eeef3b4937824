import { KEY_AT } from "../../../runtime/engine/entry.ts";
import { canYieldNull, dependsOnCount } from "../../ir/nullability.ts";
import type { FieldOperand, ValueType } from "../../ir/operand.ts";
import type { Statement } from "../../ir/program.ts";
import type { Element } from "../../layouts/layout.ts";
import type { JoinPlan } from "../../plan/plan.ts";
import { call, comment, joined, js, type Code } from "../code.ts";
import { translationOf } from "../conditions/text.ts";
import { EntryLayout, fillWords, placeIn, writeScalar, writeSlot } from "../entry-layout.ts";
import type { Extent, Slot } from "../entry-layout.ts";
import type { Module } from "../module.ts";
import type { Row } from "../row.ts";
import { commonType, convert, isLossy } from "../scalars.ts";
import { indexOf } from "../value.ts";
import { NEW_ENTRY } from "./rows.ts";

/** The last word of a key that can match. One that cannot has its side there, and so equals none. */
const MATCHABLE = 2;

const SIGN: ValueType = { kind: "decimal", digits: 1, scale: 0 };

interface Part {
  readonly operands: readonly [FieldOperand, FieldOperand];
  readonly slot: Slot;
  /** Where a wide decimal meets a float: which way it was rounded, so that it matches only if not. */
  readonly loss?: Slot;
  /** For the right side's text. */
  readonly translation?: Code;
}

/** The ON keys in one form, whatever their storage, scale and code page on each side. */
export class JoinKey {
  /** Whether each side's rows without a match are kept. */
  readonly keeps: readonly [boolean, boolean];
  readonly length: number;
  readonly parts: readonly Part[];
  private readonly flag?: Extent;

  constructor({ kind, keys }: JoinPlan, statement: Statement, module: Module) {
    this.keeps = [kind === "left" || kind === "full", kind === "right" || kind === "full"];
    const pairs = keys.map(({ left, right }) => ({
      operands: [left, right] as const,
      translation:
        left.type.kind === "text" && right.type.kind === "text"
          ? translationOf(right.type, left.type, module)
          : undefined,
    }));
    const layout = new EntryLayout();
    const needsFlag = pairs.some(({ operands, translation }) =>
      operands.some(
        (key, side) =>
          this.keeps[side] && (!!translation || isDate(operands) || canYieldNull(key, statement)),
      ),
    );
    this.parts = pairs.map((pair) => {
      const slot = layout.slot(keyType(pair.operands), needsFlag);
      const canLose = pair.operands.some(({ type }) => isLossy(type, slot.type));
      return { ...pair, slot, loss: canLose ? layout.slot(SIGN, false) : undefined };
    });
    if (needsFlag) this.flag = layout.bytes(4);
    this.length = layout.size - KEY_AT;
  }

  /** The text that a side's key holds just as its record does, and so need not be carried twice. */
  verbatim(side: 0 | 1): { element: Element; extent: Extent }[] {
    return this.parts.flatMap(({ operands, slot, translation }) => {
      const { type, element } = operands[side];
      const isChanged = type.kind !== "text" || type.nulsAreBlanks || (side === 1 && translation);
      if (isChanged || dependsOnCount(element)) return [];
      return { element, extent: { offset: slot.offset + textAt(slot), length: type.length } };
    });
  }

  /** Decodes a side's keys, and gives what writes them into the new entry. */
  read(side: 0 | 1, row: Row): Code {
    const parts = this.parts.map((part) => writePart(part, side, row));
    const names = this.parts.map(({ operands }) => operands[side].name).join(", ");
    const isMatchless = joined(
      parts.map((part) => part.isMatchless),
      " || ",
    );
    const isDropped = !this.keeps[side] && isMatchless.text !== "";
    const mark =
      isDropped || !isMatchless.text
        ? js`${MATCHABLE}`
        : js`${isMatchless} ? ${side} : ${MATCHABLE}`;
    return js`${[
      comment(`ON ${names}`),
      ...parts.map(({ prepare }) => prepare),
      isDropped ? js`if (${isMatchless}) continue;` : undefined,
      ...parts.map(({ write }) => write),
      this.flag && js`entries.setInt32(${indexOf(placeIn(NEW_ENTRY, this.flag))}, ${mark});`,
    ]}`;
  }
}

/** NULL is written to sort lowest, so that a merge keeps its row in order. */
function writePart(
  { operands, slot, loss, translation }: Part,
  side: 0 | 1,
  row: Row,
): { prepare?: Code; isMatchless?: Code; write?: Code } {
  const value = decodeKey(operands[side], slot.type, row);
  const { isNull } = value;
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
  const { page } = operands[0];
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

function isDate(operands: Part["operands"]): boolean {
  return operands.some(({ type }) => type.kind === "date");
}

function keyType([{ type: left }, { type: right }]: Part["operands"]): ValueType {
  if (left.kind !== "text" && right.kind !== "text") return commonType(left, right);
  if (left.kind !== "text" || right.kind !== "text")
    throw new Error("text is joined with a number");
  return { ...left, length: Math.max(left.length, right.length) };
}

function decodeKey(operand: FieldOperand, type: ValueType, row: Row) {
  if (type.kind !== "date" || operand.type.kind === "date") return row.comparable(operand);
  return row.bind(operand.name, row.read(operand, { asDate: true }));
}
