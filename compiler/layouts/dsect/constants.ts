import type { Storage } from "../layout.ts";
import { LONGEST_NUMBER, MAX_DIGITS } from "../limits.ts";
import { parseExpression, type Symbols } from "./expression.ts";
import type { Operands } from "./operands.ts";

/** One operand of DS or DC. */
export interface Constant {
  readonly duplication: number;
  readonly storage: Storage;
  /** Of each nominal value, or the one length when there is none. */
  readonly lengths: readonly number[];
  readonly boundary: number;
  readonly hasExplicitLength: boolean;
}

interface Type {
  readonly storage: Storage;
  /** A length of its own, which is also its boundary. */
  readonly length?: number;
  /** Otherwise, the length that a nominal value implies. */
  readonly implied?: (value: string) => number;
}

const HEX: Storage = { kind: "hex" };
const FLOAT: Storage = { kind: "float" };
const binary = (signed: boolean): Storage => ({ kind: "binary", scale: 0, signed });
const digits = (value: string) => value.replace(/[^0-9a-f]/gi, "").length;

const TYPES = new Map<string, Type>([
  ...spelt("C CE CA", { storage: { kind: "char" }, implied: (value) => value.length }),
  ...spelt("X", { storage: HEX, implied: (value) => Math.ceil(digits(value) / 2) }),
  ...spelt("B", { storage: HEX, implied: (value) => Math.ceil(digits(value) / 8) }),
  ...spelt("P", {
    storage: { kind: "packed", scale: 0 },
    implied: (value) => Math.floor(digits(value) / 2) + 1,
  }),
  ...spelt("Z", {
    storage: { kind: "zoned", scale: 0, sign: "trailing", blankIsZero: false },
    implied: digits,
  }),
  ...spelt("H", { storage: binary(true), length: 2 }),
  ...spelt("F", { storage: binary(true), length: 4 }),
  ...spelt("FD", { storage: binary(true), length: 8 }),
  ...spelt("Y S", { storage: binary(false), length: 2 }),
  ...spelt("A V Q", { storage: binary(false), length: 4 }),
  ...spelt("AD VD", { storage: binary(false), length: 8 }),
  ...spelt("E EH EB", { storage: FLOAT, length: 4 }),
  ...spelt("D DH DB", { storage: FLOAT, length: 8 }),
  ...spelt("L LQ", { storage: HEX, length: 16 }),
]);

/** `[duplication] type [L length] [nominal values]`. */
export function parseConstant(operands: Operands, symbols: Symbols): Constant {
  const size = () => {
    const text = operands.accept("number");
    if (text) return Number(text);
    operands.expect("(", "a number");
    const { number } = parseExpression(operands, symbols);
    operands.expect(")");
    return number < 0 ? operands.fail("a length or duplication is negative") : number;
  };
  const duplication = operands.next === "name" || !operands.next ? 1 : size();
  const word = operands.expect("name", "a type").toUpperCase();
  const [, name = "", modifier] = /^(LQ?|[A-KM-Z]{1,2})(L\d*)?$/.exec(word) ?? [];
  const type = TYPES.get(name) ?? operands.fail(`${word} is not a type that is supported`);
  if (operands.next === ".") operands.fail("lengths in bits are not supported");
  const explicit = modifier ? (modifier === "L" ? size() : Number(modifier.slice(1))) : undefined;
  if (explicit === 0) operands.fail("a length cannot be 0");
  const values = parseNominalValues(operands, type.storage.kind === "char");
  const lengths = values.map(
    (value) => explicit ?? type.length ?? Math.max(1, type.implied?.(value) ?? 1),
  );
  return {
    duplication,
    storage: storageOf(type.storage, lengths[0], values[0]),
    lengths,
    boundary: explicit ? 1 : Math.min(type.length ?? 1, name === "LQ" ? 16 : 8),
    hasExplicitLength: explicit !== undefined,
  };
}

function spelt(names: string, type: Type): [string, Type][] {
  return names.split(" ").map((name) => [name, type]);
}

/** One empty value when there are none. Addresses are only counted. */
function parseNominalValues(operands: Operands, isText: boolean): string[] {
  const quoted = operands.acceptQuoted();
  if (quoted !== undefined) return isText ? [quoted] : quoted.split(",");
  const values = [""];
  for (let depth = operands.accept("(") ? 1 : 0; depth > 0;) {
    const { next } = operands;
    operands.expect(next || ")");
    depth += Number(next === "(") - Number(next === ")");
    if (next === "," && depth === 1) values.push("");
  }
  return values;
}

/** The point in a decimal constant gives its scale. Bytes that are no number we read are HEX. */
function storageOf(storage: Storage, length: number, value: string): Storage {
  if (storage.kind === "float") return length === 4 || length === 8 ? storage : HEX;
  if (length > (LONGEST_NUMBER[storage.kind] ?? Infinity)) return HEX;
  if (storage.kind !== "packed" && storage.kind !== "zoned") return storage;
  return { ...storage, scale: Math.min(digits(value.split(".")[1] ?? ""), MAX_DIGITS) };
}
