import { call } from "../../../js/code.ts";
import { indexOf } from "../../expressions/value.ts";
import type { Decoder } from "./decoder.ts";

export const float: Decoder<"float"> = {
  read: ({ rows, place, info, encoding }) =>
    encoding.float === "ieee"
      ? call("ieeeFloat", rows, indexOf(place), place.length, info)
      : call("ibmFloat", place.view, indexOf(place), place.length),
};
