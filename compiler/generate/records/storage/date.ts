import { call, hex, js, type Code } from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import { hexOf } from "../../expressions/bytes.ts";
import { indexOf } from "../../expressions/value.ts";
import type { StoredField } from "./decoder.ts";
import { readNumber } from "./index.ts";

/** A date field as the number yyyyddd, or 0 for "no date". */
export function readDate(stored: StoredField, pattern: string): Code {
  const { rows, place, info, encoding } = stored;
  if (pattern === "TOD") return call("clockDate", rows, indexOf(place), hex(encoding.page.blank));
  const date =
    pattern === "DSCB"
      ? call("dscbDate", place.view, indexOf(place))
      : fromDigits(digitsOf(stored, pattern), pattern.replace(/[^CYMD]/g, ""), stored.module);
  return info ? call("checkedDate", date, rows, indexOf(place), info) : date;
}

function digitsOf(stored: StoredField, pattern: string): Code {
  const { storage, rows, place, encoding, module } = stored;
  if (storage.kind === "hex") return call("unsignedPacked", rows, indexOf(place), place.length);
  if (storage.kind !== "char") {
    const digits = readNumber({ ...stored, info: undefined });
    return place.length > 6 ? js`Number(${digits})` : digits;
  }
  const byteOf = (character: string): number => encoding.page.byteOf(character) ?? 0;
  const zeros = Uint8Array.from(pattern.replace(/[CYMD]/g, "0"), byteOf);
  const shape = module.constant("date shape", call("hexView", hexOf(zeros), 0), pattern);
  return call("dateDigits", place.bytes, indexOf(place), shape, hex(byteOf("0")));
}

function fromDigits(digits: Code, order: string, module: Module): Code {
  if (order === "YYYYDDD") return call("ordinalDate", digits);
  if (order === "CYYDDD") return call("centuryDate", digits);
  const part = (letter: string): Code => {
    const [first, last] = [order.indexOf(letter), order.lastIndexOf(letter)];
    const below = order.length - 1 - last;
    const upper = below > 0 ? js`Math.floor(digits / ${10 ** below})` : js`digits`;
    return first > 0 ? js`${upper} % ${10 ** (last - first + 1)}` : upper;
  };
  const date = order.includes("M")
    ? call("calendarDate", part("Y"), part("M"), part("D"))
    : js`digits < 1e7 ? ${call("ordinalDate", js`(${part("Y")}) * 1000 + ${part("D")}`)} : NaN`;
  const convert = module.helper(`date of ${order}`, {
    doc: `The date that the digits ${order} stand for, or NaN.`,
    parameters: [{ name: js`digits`, type: "number" }],
    body: js`return digits === 0 ? 0 : ${date};`,
  });
  return call(convert, digits);
}
