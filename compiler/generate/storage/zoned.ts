import { NARROW_DIGITS } from "../../../runtime/values/exact.ts";
import { call, data, js } from "../code.ts";
import { indexOf } from "../value.ts";
import type { Decoder } from "./decoder.ts";

export const zoned: Decoder<"zoned"> = {
  read({ rows, place, field, storage, encoding, module }) {
    const traits = Object.entries({
      ascii: !encoding.page.isEbcdic,
      leading: storage.sign.startsWith("leading"),
      separate: storage.sign.endsWith("separate"),
      blankIsZero: storage.blankIsZero,
    }).filter(([, holds]) => holds);
    const { length } = place;
    const isNarrow = length - Number(storage.sign.endsWith("separate")) <= NARROW_DIGITS;
    if (isNarrow && traits.length === 0) return call("zoned", rows, indexOf(place), length, field);
    const style = module.constant("zoned style", data(Object.fromEntries(traits)));
    const value = call("styledZoned", rows, indexOf(place), length, style, field);
    return isNarrow ? js`Number(${value})` : value;
  },
  sign({ place, storage: { sign }, encoding }) {
    if (!encoding.page.isEbcdic || sign.endsWith("separate")) return undefined;
    return js`${place.bytes}[${indexOf(place, sign === "leading" ? 0 : place.length - 1)}] >> 4`;
  },
};
