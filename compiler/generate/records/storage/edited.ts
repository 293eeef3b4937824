import { NARROW_DIGITS } from "../../../../runtime/values/numbers/exact.ts";
import { call, data, js } from "../../../js/code.ts";
import { charactersOf } from "../../expressions/tables.ts";
import { indexOf } from "../../expressions/value.ts";
import type { Decoder } from "./decoder.ts";
import { editedStyle } from "./number-styles.ts";

export const edited: Decoder<"edited"> = {
  read({ rows, place, info, storage, encoding, name, module }) {
    const { symbols, ...traits } = editedStyle(storage);
    const characters = charactersOf(encoding.page, module);
    const style = data({
      symbols,
      characters: storage.decimalComma ? call("withDecimalComma", characters) : characters,
      ...traits,
    });
    const picture = module.constant(`${name} picture`, style);
    const value = call("edited", rows, indexOf(place), picture, info);
    return traits.digits <= NARROW_DIGITS ? js`Number(${value})` : value;
  },
  sign({ place, storage, encoding }) {
    const at = editedStyle(storage).symbols.indexOf("s");
    return at < 0 || !encoding.page.isEbcdic
      ? undefined
      : js`${place.bytes}[${indexOf(place, at)}] >> 4`;
  },
};
