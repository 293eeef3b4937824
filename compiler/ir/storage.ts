// What a field's storage means for its column: its type, and whether it can be NULL or invalid.

import type { Element } from "../layouts/element-types.ts";
import type { Field } from "../layouts/layout.ts";
import { factsOf } from "../layouts/storage-facts.ts";
import type { Attributes } from "../sources/attribute-types.ts";
import { hasVariableRecords, type Source } from "./source.ts";
import { decimalType, type Type } from "./types.ts";

type Encoding = Pick<Attributes, "page" | "float" | "nuls">;

/** The encoding of a field's bytes. It is its source's, unless an embedded dictionary has its own. */
export function encodingOf(field: Field, attributes: Encoding): Encoding {
  return field.stored ?? attributes;
}

export function fieldType(field: Field, attributes: Encoding): Type {
  const { storage, length, stored } = field;
  const { page, float, nuls } = encodingOf(field, attributes);
  if (field.date) return { kind: "date" };
  switch (storage.kind) {
    case "char":
    case "hex": {
      const isHex = storage.kind === "hex";
      const nulsAreBlanks = nuls === "blank" && !isHex;
      const type = { kind: "text", length, page, isHex, nulsAreBlanks } as const;
      return stored?.width === undefined ? type : { ...type, width: stored.width };
    }
    case "float":
      return { kind: "float", precision: length === 8 ? "double" : `${float}-single` };
    case "binary": {
      const { signed, scale } = storage;
      const type = decimalType(String(1n << BigInt(8 * length - Number(signed))).length, scale);
      if (!signed) return { ...type, isUnsigned: true };
      return scale === 0 ? { ...type, bits: 8 * length } : type;
    }
    case "packed":
      if (stored?.type === "boolean") return { kind: "boolean" };
      if (stored?.type) {
        const type = { kind: stored.type, scale: storage.scale };
        return stored.trimsZeros ? { ...type, trimsZeros: true } : type;
      }
      return decimalType(2 * length - 1, storage.scale);
    case "zoned":
      return decimalType(storage.sign.endsWith("separate") ? length - 1 : length, storage.scale);
    case "edited":
      return decimalType(editedDigits(storage.picture), storage.scale);
  }
}

export function editedDigits(picture: string): number {
  return picture.replace(/CR|DB|[^90Z*$+-]/g, "").length;
}

/** Whether some bytes of the field are not a value of its type. */
export function hasInvalidValues(field: Field, attributes: Encoding): boolean {
  if (field.date) return field.date !== "TOD";
  if (field.storage.kind === "float") return encodingOf(field, attributes).float === "ieee";
  return factsOf(field.storage).hasInvalidBytes;
}

/** Whether the element's place or presence depends on a DEPENDING ON count. */
export function dependsOnCount({ bounds, gapsBefore, gapsWithin }: Element): boolean {
  return bounds.length + gapsBefore.length + gapsWithin.length > 0;
}

/** Whether reading the element can meet invalid bytes. */
export function canBeInvalid(element: Element, { attributes }: Source): boolean {
  const { field } = element;
  return !!field.date || dependsOnCount(element) || hasInvalidValues(field, attributes);
}

/** Whether a valid record can have NULL for the element. */
export function canBeNull(element: Element, source: Source): boolean {
  const { field, offset } = element;
  if (element.frame) return true;
  if (hasVariableRecords(source) || offset + field.length > source.attributes.lrecl) return true;
  if (field.stored?.nullFlag !== undefined || dependsOnCount(element)) return true;
  return !field.date && factsOf(field.storage).hasInvalidBytes;
}
