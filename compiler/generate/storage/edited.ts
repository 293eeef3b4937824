import { NARROW_DIGITS } from "../../../runtime/values/exact.ts";
import { editedDigits } from "../../ir/types.ts";
import { call, data, js } from "../code.ts";
import { charactersOf } from "../formats/tables.ts";
import { indexOf } from "../value.ts";
import type { Decoder, Stored } from "./decoder.ts";

export const edited: Decoder<"edited"> = {
  read({ rows, place, field, storage, encoding, name, module }) {
    const symbols = symbolsOf(storage);
    const digits = editedDigits(storage.picture);
    const decimals = symbols.includes(".") ? Math.max(storage.scale, 0) : 0;
    const characters = charactersOf(encoding.page, module);
    const style = data({
      symbols,
      characters: storage.decimalComma ? call("withDecimalComma", characters) : characters,
      digits,
      decimals,
      isScaled: decimals !== storage.scale || undefined,
      blankIsZero: storage.blankIsZero || undefined,
    });
    const picture = module.constant(`${name} picture`, style);
    const value = call("edited", rows, indexOf(place), picture, field);
    return digits <= NARROW_DIGITS ? js`Number(${value})` : value;
  },
  sign({ place, storage, encoding }) {
    const at = symbolsOf(storage).indexOf("s");
    return at < 0 || !encoding.page.isEbcdic
      ? undefined
      : js`${place.bytes}[${indexOf(place, at)}] >> 4`;
  },
};

function symbolsOf({ picture, sign }: Stored<"edited">["storage"]): string {
  const symbols = picture.replace(/[SVP]/g, "");
  switch (sign) {
    case "leading":
      return symbols.replace(/[9Z*]/, "s");
    case "trailing":
      return symbols.replace(/[9Z*](?=[^9Z*]*$)/, "s");
    case "leading-separate":
      return `+${symbols}`;
    case "trailing-separate":
      return `${symbols}+`;
    default:
      return symbols;
  }
}
