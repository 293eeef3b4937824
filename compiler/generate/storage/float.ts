import { call } from "../code.ts";
import { indexOf } from "../value.ts";
import type { Decoder } from "./decoder.ts";

export const float: Decoder<"float"> = {
  read: ({ rows, place, field, encoding }) =>
    encoding.float === "ieee"
      ? call("ieeeFloat", rows, indexOf(place), place.length, field)
      : call("ibmFloat", place.view, indexOf(place), place.length),
};
