// How a value is stored in a record. `fieldType` is the way back.

import type { Field, StoredTraits } from "../layouts/layout.ts";
import { storedPage } from "../sources/attributes.ts";
import { packedLength } from "../sources/dictionary.ts";
import { UNICODE } from "../text/code-page.ts";
import type { Type } from "./types.ts";

export type Shape = Pick<Field, "length" | "storage" | "date">;

/** The storage of a value that is not a field, and so has no bytes of its own. */
export function computedShape(type: Type): Shape {
  switch (type.kind) {
    case "text":
      return { length: Math.max(type.length, 1), storage: { kind: type.isHex ? "hex" : "char" } };
    case "decimal":
      return { length: (type.digits >> 1) + 1, storage: { kind: "packed", scale: type.scale } };
    case "date":
      return { length: 4, storage: { kind: "packed", scale: 0 }, date: "YYYYDDD" };
    case "float":
      return { length: type.precision === "double" ? 8 : 4, storage: { kind: "float" } };
    case "boolean":
    case "time":
    case "timestamp": {
      const scale = type.kind === "boolean" ? 0 : type.scale;
      return { length: packedLength(type.kind, scale), storage: { kind: "packed", scale } };
    }
  }
}

/**
 * `origin` is the encoding of the value's field, or else of its statement's source. `prefersIeee`
 * is for a computed double, which only that form is sure to hold exactly.
 */
export function storedTraits(
  type: Type,
  origin: Pick<StoredTraits, "page" | "float">,
  prefersIeee: boolean,
): StoredTraits {
  const page = origin.page === UNICODE ? storedPage([]) : origin.page;
  const traits = { page, float: origin.float, nuls: "keep" } as const;
  switch (type.kind) {
    case "text": {
      const nuls = type.nulsAreBlanks ? "blank" : "keep";
      if (type.page !== UNICODE) return { ...traits, page: type.page, nuls };
      if (type.isHex) return traits;
      const width = type.width !== undefined && type.width < type.length ? type.width : undefined;
      return { ...traits, page: UNICODE, nuls, width };
    }
    case "float":
      if (type.precision === "double") return prefersIeee ? { ...traits, float: "ieee" } : traits;
      return { ...traits, float: type.precision === "ibm-single" ? "ibm" : "ieee" };
    case "boolean":
      return { ...traits, type: type.kind };
    case "time":
    case "timestamp":
      return { ...traits, type: type.kind, trimsZeros: type.trimsZeros };
    default:
      return traits;
  }
}
