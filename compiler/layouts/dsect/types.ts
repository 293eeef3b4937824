import type { Storage } from "../layout.ts";

/** A constant type of DS or DC, such as `C`, `F` or `P`. */
export interface Type {
  readonly storage: Storage;
  /** The implicit length, if the type has a fixed one. It also sets the alignment. */
  readonly length?: number;
  /** Computes the length from a nominal value, for a type without a fixed length. */
  readonly implied?: (value: string) => number;
  /** Describes the type, if its values are not decoded but shown in hex. */
  readonly undecoded?: string;
}

export const HEX: Storage = { kind: "hex" };
const FLOAT: Storage = { kind: "float" };
const binary = (signed: boolean): Storage => ({ kind: "binary", scale: 0, signed });

export const digitsIn = (value: string) => value.replace(/[^0-9a-f]/gi, "").length;

export const TYPES = new Map<string, Type>([
  ...synonyms("C CE CA", { storage: { kind: "char" }, implied: (value) => value.length }),
  ...synonyms("X", { storage: HEX, implied: (value) => Math.ceil(digitsIn(value) / 2) }),
  ...synonyms("B", { storage: HEX, implied: (value) => Math.ceil(digitsIn(value) / 8) }),
  ...synonyms("P", {
    storage: { kind: "packed", scale: 0 },
    implied: (value) => Math.floor(digitsIn(value) / 2) + 1,
  }),
  ...synonyms("Z", {
    storage: { kind: "zoned", scale: 0, sign: "trailing", blankIsZero: false },
    implied: digitsIn,
  }),
  ...synonyms("H", { storage: binary(true), length: 2 }),
  ...synonyms("F", { storage: binary(true), length: 4 }),
  ...synonyms("FD", { storage: binary(true), length: 8 }),
  ...synonyms("Y S", { storage: binary(false), length: 2 }),
  ...synonyms("A V Q J R", { storage: binary(false), length: 4 }),
  ...synonyms("AD VD QD JD RD", { storage: binary(false), length: 8 }),
  ...synonyms("E EH", { storage: FLOAT, length: 4 }),
  ...synonyms("D DH", { storage: FLOAT, length: 8 }),
  ...synonyms("EB ED", { storage: HEX, length: 4, undecoded: "IEEE floating point" }),
  ...synonyms("DB DD", { storage: HEX, length: 8, undecoded: "IEEE floating point" }),
  ...synonyms("L LH LB LD LQ", { storage: HEX, length: 16, undecoded: "16-byte floating point" }),
  ...synonyms("CU", {
    storage: HEX,
    implied: (value) => 2 * Math.max(1, value.length),
    undecoded: "UTF-16",
  }),
]);

function synonyms(names: string, type: Type): [string, Type][] {
  return names.split(" ").map((name) => [name, type]);
}
