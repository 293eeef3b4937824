import { call, js, type Code } from "../../../js/code.ts";
import { readUnsigned, slice } from "../../expressions/bytes.ts";
import { indexOf, type Place } from "../../expressions/value.ts";
import type { Decoder } from "./decoder.ts";

export const binary: Decoder<"binary"> = {
  read({ place, storage: { signed } }) {
    const { length } = place;
    if (length > 6) return call("wideBinary", place.view, indexOf(place), length, signed);
    const read = signed ? readSigned : readUnsigned;
    if (length <= 4) return read(place);
    const low = readUnsigned(slice(place, length - 4));
    return js`(${read(slice(place, 0, length - 4))} * 2 ** 32 + ${low})`;
  },
};

function readSigned(place: Place): Code {
  const at = indexOf(place);
  if (place.length === 1) return js`${place.view}.getInt8(${at})`;
  if (place.length === 2) return js`${place.view}.getInt16(${at})`;
  const word = js`${place.view}.getInt32(${at})`;
  return place.length === 3 ? js`(${word} >> 8)` : word;
}
