import type { Field } from "../layouts/layout.ts";
import type { Aggregate, DecimalType, ValueType } from "./operand.ts";
import type { Attributes } from "./program.ts";

/** Enough for ten million million rows. */
const COUNT_DIGITS = 13;
export const AVG_EXTRA_DECIMALS = 4;

type Encoding = Pick<Attributes, "page" | "float" | "nuls">;

/** The encoding of a field's bytes: its source's, unless an embedded dictionary says otherwise. */
export function encodingOf(field: Field, attributes: Encoding): Encoding {
  return field.stored ?? attributes;
}

export function fieldType(field: Field, attributes: Encoding): ValueType {
  const { storage, length } = field;
  const { page, float, nuls } = encodingOf(field, attributes);
  if (field.date) return { kind: "date" };
  switch (storage.kind) {
    case "char":
    case "hex": {
      const isHex = storage.kind === "hex";
      return { kind: "text", length, page, isHex, nulsAreBlanks: nuls === "blank" && !isHex };
    }
    case "float":
      return { kind: "float", precision: length === 8 ? "double" : `${float}-single` };
    default:
      return decimalType(storedDigits(field), storage.scale);
  }
}

/** How many digits a numeric field's bytes can hold. */
function storedDigits({ storage, length }: Field): number {
  switch (storage.kind) {
    case "binary":
      return String(1n << BigInt(8 * length - Number(storage.signed))).length;
    case "packed":
      return 2 * length - 1;
    case "zoned":
      return storage.sign.endsWith("separate") ? length - 1 : length;
    case "edited":
      return editedDigits(storage.picture);
    default:
      return length;
  }
}

export function editedDigits(picture: string): number {
  return picture.replace(/CR|DB|[^90Z*$+-]/g, "").length;
}

function decimalType(digits: number, scale: number): DecimalType {
  return scale < 0
    ? { kind: "decimal", digits: digits - scale, scale: 0 }
    : { kind: "decimal", digits: Math.max(digits, scale), scale };
}

/** The type of an aggregate over values of type `argument`, which only COUNT may lack. */
export function aggregateType(name: Aggregate["function"], argument?: ValueType): ValueType {
  if (name === "COUNT" || !argument) return decimalType(COUNT_DIGITS, 0);
  if (name === "MIN" || name === "MAX") return argument;
  if (argument.kind !== "decimal") return { kind: "float", precision: "double" };
  const { digits, scale } = argument;
  return name === "SUM"
    ? decimalType(digits + COUNT_DIGITS, scale)
    : decimalType(digits + AVG_EXTRA_DECIMALS, scale + AVG_EXTRA_DECIMALS);
}

/** Whether text of one type must be put into the code page of another before they are compared. */
export function needsTranslation(from: ValueType, to: ValueType): boolean {
  if (from.kind !== "text" || to.kind !== "text") return false;
  return from.page !== to.page && !from.isHex && !to.isHex;
}
