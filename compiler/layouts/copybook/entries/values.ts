import type { LayoutValue, ValueRange } from "../../layout.ts";
import type { Cursor, Token } from "../../parsing/cursor.ts";

const FIGURATIVE: readonly (readonly [RegExp, LayoutValue])[] = [
  [/^ZERO(S|ES)?$/, { kind: "zero" }],
  [/^SPACES?$/, { kind: "all", text: " " }],
  [/^QUOTES?$/, { kind: "all", text: '"' }],
  [/^(LOW-VALUES?|NULLS?)$/, { kind: "fill", byte: 0x00 }],
  [/^HIGH-VALUES?$/, { kind: "fill", byte: 0xff }],
];

const NUMBER = /^([+-]?)(?=\.?\d)(\d{0,80})(?:\.(\d{0,80}))?(?:E([+-]?\d\d?))?$/;

export interface ValueContext {
  readonly decimalComma: boolean;
  /** The values of the level-78 constants declared so far. */
  readonly constants: ReadonlyMap<string, LayoutValue>;
}

/** Parses the operands of VALUE. It reads one, and then more while `hasMore` is true. */
export function parseValues(cursor: Cursor, context: ValueContext, hasMore: () => boolean) {
  const ranges: ValueRange[] = [];
  do {
    for (const from of parseValue(cursor, context)) ranges.push({ from });
    if (cursor.accept("THRU", "THROUGH")) {
      const [thru, ...more] = parseValue(cursor, context);
      ranges[ranges.length - 1] = { ...ranges[ranges.length - 1], thru };
      for (const from of more) ranges.push({ from });
    }
  } while (hasMore());
  return ranges;
}

/**
 * Parses one token. That gives several values when commas without blanks join them, as in `1,2,3`.
 */
export function parseValue(cursor: Cursor, context: ValueContext): LayoutValue[] {
  const isRepeated = cursor.accept("ALL");
  const token = cursor.peek();
  const values = token?.kind === "text" ? [literal(token)] : words(cursor.keyword(), context);
  if (!values.every((value) => value !== undefined)) return cursor.fail("a value");
  cursor.next();
  const [first] = values;
  if (isRepeated && first.kind === "text" && first.text) return [{ kind: "all", text: first.text }];
  if (isRepeated && first.kind === "bytes" && new Set(first.bytes).size === 1) {
    return [{ kind: "fill", byte: first.bytes[0] }];
  }
  return values;
}

/** The value of a token that is a literal or a constant. */
export function plainValue(
  token: Token | undefined,
  context: ValueContext,
): LayoutValue | undefined {
  return token?.kind === "text" ? literal(token) : words(token?.text ?? "", context)[0];
}

function words(word: string, { decimalComma, constants }: ValueContext) {
  return (decimalComma ? [word.replace(",", ".")] : word.split(",")).map(
    (part) =>
      FIGURATIVE.find(([pattern]) => pattern.test(part))?.[1] ??
      constants.get(part) ??
      number(part),
  );
}

function number(word: string): LayoutValue | undefined {
  const match = NUMBER.exec(word);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const scale = fraction.length - Number(exponent);
  const digits = whole + fraction + "0".repeat(Math.max(0, -scale));
  return { kind: "number", unscaled: BigInt(sign + digits), scale: Math.max(0, scale) };
}

function literal({ prefix = "", text }: Token): LayoutValue | undefined {
  if (/[XH]/.test(prefix)) {
    const isHex = text.length % 2 === 0 && /^[0-9a-f]+$/i.test(text);
    return isHex ? { kind: "bytes", bytes: Uint8Array.from(Buffer.from(text, "hex")) } : undefined;
  }
  if (prefix === "N") {
    return { kind: "bytes", bytes: Uint8Array.from(Buffer.from(text, "utf16le").swap16()) };
  }
  return { kind: "text", text: prefix === "Z" ? `${text}\0` : text };
}
