import type { Message } from "../../diagnostics/diagnostic.ts";
import {
  doubtfulComma,
  missingPicture,
  undecodedField,
  usageMismatch,
} from "../../diagnostics/messages/layouts.ts";
import { fail } from "../cursor.ts";
import type { Storage } from "../layout.ts";
import { type Entry, nameOf } from "./entry.ts";
import { type NumberPicture, parsePicture, type Picture } from "./picture.ts";

/** An elementary item's bytes. */
export interface Shape {
  readonly length: number;
  readonly storage: Storage;
  readonly pictureDigits?: number;
  /** The boundary that SYNC puts it on. */
  readonly boundary?: number;
  /** What the user should know about how it is read. */
  readonly remark?: Message;
}

/** The clauses that a group hands down to the items in it. */
export type Inherited = Pick<Entry, "usage" | "sign" | "isSynchronized">;

type Family = "display" | "double-byte" | "binary" | "compact" | "packed" | "unsigned-packed";

/** Each usage is a way to store a picture's digits, or has a shape of its own. */
export const USAGES = new Map<string, Family | Shape>([
  ...all("DISPLAY UTF-8", "display"),
  ...all("NATIONAL DISPLAY-1", "double-byte"),
  ...all("BINARY COMP COMP-0 COMP-4 COMP-5", "binary"),
  ...all("COMP-X COMP-N", "compact"),
  ...all("PACKED-DECIMAL COMP-3", "packed"),
  ...all("COMP-6", "unsigned-packed"),
  ...all("COMP-1 FLOAT-SHORT", { length: 4, storage: { kind: "float" }, boundary: 4 }),
  ...all("COMP-2 FLOAT-LONG", { length: 8, storage: { kind: "float" }, boundary: 8 }),
  ...all("POINTER POINTER-32 FUNCTION-POINTER OBJECT", binary(4, false)),
  ...all("PROCEDURE-POINTER", binary(8, false)),
  ...all("INDEX", binary(4, true)),
  ...["CHAR", "SHORT", "LONG", "DOUBLE"].flatMap((size, power) => [
    ...all(`BINARY-${size}`, binary(2 ** power, true)),
    ...all(`BINARY-${size}-UNSIGNED`, binary(2 ** power, false)),
  ]),
]);

export function shapeOf(entry: Entry, inherited: Inherited, decimalComma: boolean): Shape {
  const usage = entry.usage ?? inherited.usage ?? "DISPLAY";
  const family = USAGES.get(usage) ?? "display";
  if (typeof family === "object" && (entry.usage || !entry.picture)) return family;
  if (!entry.picture) fail(missingPicture(nameOf(entry)), entry.span);
  const picture = parsePicture(entry.picture, decimalComma);
  if (family === "double-byte" || picture.kind === "double-byte") {
    const signs = Number(picture.kind === "plain" && isSeparate(signOf(entry, inherited, picture)));
    return undecoded(entry, 2 * (picture.positions + signs), "national or double-byte");
  }
  if (family !== "display") {
    if (picture.kind === "plain") {
      return typeof family === "object" ? family : computational(entry, family, picture);
    }
    if (picture.kind === "text" && /^COMP-[X5N]$/.test(usage) && picture.positions <= 8) {
      return binary(picture.positions, false);
    }
    if (entry.usage) fail(usageMismatch(usage, entry.picture.text), entry.picture.span);
  }
  return display(entry, inherited, picture, decimalComma);
}

function all(usages: string, meaning: Family | Shape): [string, Family | Shape][] {
  return usages.split(" ").map((usage) => [usage, meaning]);
}

function binary(length: number, signed: boolean, scale = 0): Shape {
  return { length, storage: { kind: "binary", scale, signed }, boundary: Math.min(length, 4) };
}

function undecoded(entry: Entry, length: number, what: string): Shape {
  return { length, storage: { kind: "hex" }, remark: undecodedField(nameOf(entry), what, "HEX") };
}

function computational(entry: Entry, family: Family, picture: NumberPicture): Shape {
  const { positions: digits, scale, hasSign } = picture;
  const bytesFor = (signBits: number) =>
    Math.ceil(((10n ** BigInt(digits) - 1n).toString(2).length + signBits) / 8);
  if (family === "compact") {
    return { ...binary(bytesFor(+hasSign), hasSign, scale), pictureDigits: digits, boundary: 1 };
  }
  if (family === "binary") {
    const length = digits <= 4 ? 2 : digits <= 9 ? 4 : digits <= 18 ? 8 : bytesFor(1);
    return { ...binary(length, hasSign, scale), pictureDigits: digits };
  }
  if (family === "unsigned-packed" && !hasSign) {
    return undecoded(entry, Math.ceil(digits / 2), "packed without a sign");
  }
  return { length: Math.floor(digits / 2) + 1, storage: { kind: "packed", scale } };
}

function display(entry: Entry, inherited: Inherited, picture: Picture, comma: boolean): Shape {
  const { positions } = picture;
  switch (picture.kind) {
    case "plain":
    case "edited":
      return displayNumber(entry, inherited, picture, comma);
    case "utf-8":
      return undecoded(entry, 4 * positions, "UTF-8");
    case "float": {
      const remark = undecodedField(nameOf(entry), "external floating point", "text");
      return { length: positions, storage: { kind: "char" }, remark };
    }
    default:
      return { length: positions, storage: { kind: "char" } };
  }
}

function displayNumber(
  entry: Entry,
  inherited: Inherited,
  picture: NumberPicture,
  decimalComma: boolean,
): Shape {
  const { scale, symbols, hasSign } = picture;
  const sign = signOf(entry, inherited, picture);
  const length = picture.positions + Number(isSeparate(sign));
  const blankIsZero = Boolean(entry.isBlankWhenZero) || !/[9*]/.test(symbols);
  if (picture.kind === "plain") {
    return { length, storage: { kind: "zoned", scale, sign: sign ?? "trailing", blankIsZero } };
  }
  const signed = sign && !hasSign ? `S${symbols}` : symbols;
  const isDoubtful = !decimalComma && /^[^,.V]*,(99?|9{4,})(CR|DB|[+-])?$/.test(symbols);
  return {
    length,
    storage: { kind: "edited", scale, picture: signed, decimalComma, sign, blankIsZero },
    remark: isDoubtful ? doubtfulComma(symbols) : undefined,
  };
}

/** A group's SIGN clause reaches only the items that have an S. */
function signOf(entry: Entry, inherited: Inherited, { hasSign }: NumberPicture) {
  if (hasSign) return entry.sign ?? inherited.sign ?? "trailing";
  return isSeparate(entry.sign) ? entry.sign : undefined;
}

function isSeparate(sign: Entry["sign"]): boolean {
  return sign?.endsWith("separate") ?? false;
}
