import type { Message } from "../../../diagnostics/diagnostic.ts";
import {
  doubtfulComma,
  missingPicture,
  undecodedField,
  usageMismatch,
} from "../../../diagnostics/messages/layouts.ts";
import type { Storage } from "../../layout.ts";
import { fail } from "../../parsing/failure.ts";
import { type Entry, nameOf } from "./entry.ts";
import { type NumberPicture, parsePicture, type Picture } from "./picture.ts";

/** How an elementary item is stored. */
export interface ItemStorage {
  readonly length: number;
  readonly storage: Storage;
  readonly pictureDigits?: number;
  /** The boundary that SYNCHRONIZED aligns the item to. */
  readonly boundary?: number;
  /** A note or warning for the user about how the item is read. */
  readonly message?: Message;
}

/** The clauses that items inherit from their group. */
export type Inherited = Pick<Entry, "usage" | "sign" | "isSynchronized">;

type UsageKind = "display" | "double-byte" | "binary" | "compact" | "packed" | "unsigned-packed";

/** A usage either says how to store a picture's digits, or fixes the storage without a picture. */
export const USAGES = new Map<string, UsageKind | ItemStorage>([
  ...synonyms("DISPLAY UTF-8", "display"),
  ...synonyms("NATIONAL DISPLAY-1", "double-byte"),
  ...synonyms("BINARY COMP COMP-0 COMP-4 COMP-5", "binary"),
  ...synonyms("COMP-X COMP-N", "compact"),
  ...synonyms("PACKED-DECIMAL COMP-3", "packed"),
  ...synonyms("COMP-6", "unsigned-packed"),
  ...synonyms("COMP-1 FLOAT-SHORT", { length: 4, storage: { kind: "float" }, boundary: 4 }),
  ...synonyms("COMP-2 FLOAT-LONG", { length: 8, storage: { kind: "float" }, boundary: 8 }),
  ...synonyms("POINTER POINTER-32 FUNCTION-POINTER OBJECT", binary(4, false)),
  ...synonyms("PROCEDURE-POINTER", binary(8, false)),
  ...synonyms("INDEX", binary(4, true)),
  ...["CHAR", "SHORT", "LONG", "DOUBLE"].flatMap((size, power) => [
    ...synonyms(`BINARY-${size}`, binary(2 ** power, true)),
    ...synonyms(`BINARY-${size}-UNSIGNED`, binary(2 ** power, false)),
  ]),
]);

export function itemStorageOf(
  entry: Entry,
  inherited: Inherited,
  decimalComma: boolean,
): ItemStorage {
  const usage = entry.usage ?? inherited.usage ?? "DISPLAY";
  const usageKind = USAGES.get(usage) ?? "display";
  if (typeof usageKind === "object" && (entry.usage || !entry.picture)) return usageKind;
  if (!entry.picture) fail(missingPicture(nameOf(entry)), entry.span);
  const picture = parsePicture(entry.picture, decimalComma);
  if (usageKind === "double-byte" || picture.kind === "double-byte") {
    const signs = Number(picture.kind === "plain" && isSeparate(signOf(entry, inherited, picture)));
    return undecoded(entry, 2 * (picture.positions + signs), "national or double-byte");
  }
  if (usageKind !== "display") {
    if (picture.kind === "plain") {
      return typeof usageKind === "object" ? usageKind : computational(entry, usageKind, picture);
    }
    if (picture.kind === "text" && /^COMP-[X5N]$/.test(usage) && picture.positions <= 8) {
      return binary(picture.positions, false);
    }
    if (entry.usage) fail(usageMismatch(usage, entry.picture.text), entry.picture.span);
  }
  return display(entry, inherited, picture, decimalComma);
}

function synonyms(
  usages: string,
  meaning: UsageKind | ItemStorage,
): [string, UsageKind | ItemStorage][] {
  return usages.split(" ").map((usage) => [usage, meaning]);
}

function binary(length: number, signed: boolean, scale = 0): ItemStorage {
  return { length, storage: { kind: "binary", scale, signed }, boundary: Math.min(length, 4) };
}

function undecoded(entry: Entry, length: number, what: string): ItemStorage {
  return { length, storage: { kind: "hex" }, message: undecodedField(nameOf(entry), what, "HEX") };
}

function computational(entry: Entry, usageKind: UsageKind, picture: NumberPicture): ItemStorage {
  const { positions: digits, scale, hasSign } = picture;
  const bytesFor = (signBits: number) =>
    Math.ceil(((10n ** BigInt(digits) - 1n).toString(2).length + signBits) / 8);
  if (usageKind === "compact") {
    return { ...binary(bytesFor(+hasSign), hasSign, scale), pictureDigits: digits, boundary: 1 };
  }
  if (usageKind === "binary") {
    const length = digits <= 4 ? 2 : digits <= 9 ? 4 : digits <= 18 ? 8 : bytesFor(1);
    return { ...binary(length, hasSign, scale), pictureDigits: digits };
  }
  if (usageKind === "unsigned-packed" && !hasSign) {
    return undecoded(entry, Math.ceil(digits / 2), "packed without a sign");
  }
  return { length: Math.floor(digits / 2) + 1, storage: { kind: "packed", scale } };
}

function display(
  entry: Entry,
  inherited: Inherited,
  picture: Picture,
  comma: boolean,
): ItemStorage {
  const { positions } = picture;
  switch (picture.kind) {
    case "plain":
    case "edited":
      return displayNumber(entry, inherited, picture, comma);
    case "utf-8":
      return undecoded(entry, 4 * positions, "UTF-8");
    case "float": {
      const message = undecodedField(nameOf(entry), "external floating point", "text");
      return { length: positions, storage: { kind: "char" }, message };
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
): ItemStorage {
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
    message: isDoubtful ? doubtfulComma(symbols) : undefined,
  };
}

/** A group's SIGN clause applies only to the items whose picture has an S. */
function signOf(entry: Entry, inherited: Inherited, { hasSign }: NumberPicture) {
  if (hasSign) return entry.sign ?? inherited.sign ?? "trailing";
  return isSeparate(entry.sign) ? entry.sign : undefined;
}

function isSeparate(sign: Entry["sign"]): boolean {
  return sign?.endsWith("separate") ?? false;
}
