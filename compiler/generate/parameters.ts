// How generated code gets the values of parameters. Each expression here uses `SETTINGS`, and is
// the same for a whole run, so it belongs before a loop.

import { NARROW_DIGITS } from "../../runtime/values/numbers/exact.ts";
import { asDecimal, type TextType, type Type } from "../ir/types.ts";
import { SETTINGS } from "../js/bindings.ts";
import { call, hex, js, type Code } from "../js/code.ts";
import { UNICODE } from "../text/code-page.ts";
import type { Value } from "./expressions/value.ts";

/** The most bytes that a character has in UTF-8. */
const LONGEST_CHARACTER = 4;

/**
 * The value of `Program.parameters[index]`, which is never NULL. A scalar is in the form of its
 * type. Text is a `Uint8Array` of just its bytes in `type.page`, which must be one of its `pages`.
 */
export function parameterValue(index: number, type: Type): Code {
  if (type.kind === "text") return js`${parameterText(index, type)}.value`;
  const isWide = type.kind !== "float" && asDecimal(type).digits > NARROW_DIGITS;
  return call(isWide ? "exactParameter" : "numberParameter", SETTINGS, index);
}

/** A text parameter as `{ bytes, view, used }`, padded with blanks to `type.length`. */
export function parameterText(index: number, { page, length }: TextType): Code {
  return call("textParameter", SETTINGS, index, page.name, length, hex(page.blank));
}

/** A parameter as a template writes it. */
export function shownParameter(index: number, declared: Type): Value {
  if (declared.kind !== "text") {
    return { kind: "scalar", type: declared, code: parameterValue(index, declared) };
  }
  const length = LONGEST_CHARACTER * (declared.width ?? declared.length);
  const type = { ...declared, page: UNICODE, length };
  // Only the bytes in use are read, so they need no padding.
  const text = parameterText(index, { ...type, length: 0 });
  const place = { bytes: js`${text}.bytes`, view: js`${text}.view`, offset: 0, length };
  return { kind: "text", type, place, used: js`${text}.used` };
}
