import { NARROW_DIGITS } from "../../../../runtime/values/numbers/exact.ts";
import { call, data, js } from "../../../js/code.ts";
import { indexOf } from "../../expressions/value.ts";
import type { Decoder } from "./decoder.ts";
import { zonedStyle } from "./number-styles.ts";

export const zoned: Decoder<"zoned"> = {
  read({ rows, place, info, storage, encoding, module }) {
    const traits = zonedStyle(storage, encoding.page);
    const isUsual = !Object.values(traits).some(Boolean);
    const { length } = place;
    const isNarrow = length - Number(storage.sign.endsWith("separate")) <= NARROW_DIGITS;
    if (isNarrow && isUsual) return call("zoned", rows, indexOf(place), length, info);
    const style = module.constant("zoned style", data({ ...traits }));
    const value = call("styledZoned", rows, indexOf(place), length, style, info);
    return isNarrow ? js`Number(${value})` : value;
  },
  sign({ place, storage: { sign }, encoding }) {
    if (!encoding.page.isEbcdic || sign.endsWith("separate")) return undefined;
    return js`${place.bytes}[${indexOf(place, sign === "leading" ? 0 : place.length - 1)}] >> 4`;
  },
};
