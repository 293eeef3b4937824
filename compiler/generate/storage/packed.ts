import { call, js } from "../code.ts";
import { indexOf } from "../value.ts";
import type { Decoder } from "./decoder.ts";

export const packed: Decoder<"packed"> = {
  read({ rows, place, field }) {
    const { length } = place;
    const decoder = length <= 4 ? "shortPacked" : length <= 8 ? "packed" : "widePacked";
    return call(decoder, rows, indexOf(place), length, field);
  },
  sign: ({ place }) => js`${place.bytes}[${indexOf(place, place.length - 1)}] & 15`,
};
