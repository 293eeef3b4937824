import { NARROW_DIGITS } from "../../../runtime/values/exact.ts";
import { editedStyle } from "../../ir/number-styles.ts";
import { call, data, js } from "../code.ts";
import { charactersOf } from "../formats/tables.ts";
import { indexOf } from "../value.ts";
import type { Decoder } from "./decoder.ts";

export const edited: Decoder<"edited"> = {
  read({ rows, place, field, storage, encoding, name, module }) {
    const { symbols, ...traits } = editedStyle(storage);
    const characters = charactersOf(encoding.page, module);
    const style = data({
      symbols,
      characters: storage.decimalComma ? call("withDecimalComma", characters) : characters,
      ...traits,
    });
    const picture = module.constant(`${name} picture`, style);
    const value = call("edited", rows, indexOf(place), picture, field);
    return traits.digits <= NARROW_DIGITS ? js`Number(${value})` : value;
  },
  sign({ place, storage, encoding }) {
    const at = editedStyle(storage).symbols.indexOf("s");
    return at < 0 || !encoding.page.isEbcdic
      ? undefined
      : js`${place.bytes}[${indexOf(place, at)}] >> 4`;
  },
};
