import type { Storage } from "../layout.ts";

/** A type of DS or DC. */
export interface Type {
  readonly storage: Storage;
  /** A length of its own, which is also its boundary. */
  readonly length?: number;
  /** Otherwise, the length that a nominal value implies. */
  readonly implied?: (value: string) => number;
  /** What it holds, if that is a value which is only shown in hex. */
  readonly undecoded?: string;
}

export const HEX: Storage = { kind: "hex" };
const FLOAT: Storage = { kind: "float" };
const binary = (signed: boolean): Storage => ({ kind: "binary", scale: 0, signed });

export const digitsIn = (value: string) => value.replace(/[^0-9a-f]/gi, "").length;

export const TYPES = new Map<string, Type>([
  ...spelt("C CE CA", { storage: { kind: "char" }, implied: (value) => value.length }),
  ...spelt("X", { storage: HEX, implied: (value) => Math.ceil(digitsIn(value) / 2) }),
  ...spelt("B", { storage: HEX, implied: (value) => Math.ceil(digitsIn(value) / 8) }),
  ...spelt("P", {
    storage: { kind: "packed", scale: 0 },
    implied: (value) => Math.floor(digitsIn(value) / 2) + 1,
  }),
  ...spelt("Z", {
    storage: { kind: "zoned", scale: 0, sign: "trailing", blankIsZero: false },
    implied: digitsIn,
  }),
  ...spelt("H", { storage: binary(true), length: 2 }),
  ...spelt("F", { storage: binary(true), length: 4 }),
  ...spelt("FD", { storage: binary(true), length: 8 }),
  ...spelt("Y S", { storage: binary(false), length: 2 }),
  ...spelt("A V Q J R", { storage: binary(false), length: 4 }),
  ...spelt("AD VD QD JD RD", { storage: binary(false), length: 8 }),
  ...spelt("E EH", { storage: FLOAT, length: 4 }),
  ...spelt("D DH", { storage: FLOAT, length: 8 }),
  ...spelt("EB ED", { storage: HEX, length: 4, undecoded: "IEEE floating point" }),
  ...spelt("DB DD", { storage: HEX, length: 8, undecoded: "IEEE floating point" }),
  ...spelt("L LH LB LD LQ", { storage: HEX, length: 16, undecoded: "16-byte floating point" }),
  ...spelt("CU", {
    storage: HEX,
    implied: (value) => 2 * Math.max(1, value.length),
    undecoded: "UTF-16",
  }),
]);

function spelt(names: string, type: Type): [string, Type][] {
  return names.split(" ").map((name) => [name, type]);
}
