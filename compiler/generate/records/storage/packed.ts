import { call, js } from "../../../js/code.ts";
import { indexOf } from "../../expressions/value.ts";
import type { Decoder } from "./decoder.ts";

export const packed: Decoder<"packed"> = {
  read({ rows, place, info }) {
    const { length } = place;
    const decoder = length <= 4 ? "shortPacked" : length <= 8 ? "packed" : "widePacked";
    return call(decoder, rows, indexOf(place), length, info);
  },
  sign: ({ place }) => js`${place.bytes}[${indexOf(place, place.length - 1)}] & 15`,
};
