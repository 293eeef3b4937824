import type { RecordsOutput, StoredPlace } from "../../ir/output.ts";
import { call, comment, data, hex, js, type Code } from "../../js/code.ts";
import { copyBytes } from "../expressions/bytes.ts";
import {
  indexOf,
  type Place,
  type ScalarValue,
  type TextValue,
  type Value,
} from "../expressions/value.ts";
import type { Form, FormContext } from "./form.ts";
import { noteBlocks } from "./lines.ts";

/** Values in their stored encoding, with or without a dictionary. */
export function recordsForm({ columns, module }: FormContext, output: RecordsOutput): Form {
  const { places, recordLength, dictionary, fixed } = output;
  // A copy may run over into the next place, so places are filled from left to right.
  const order = [...places.keys()].sort((a, b) => places[a].offset - places[b].offset);
  const last = places[order[order.length - 1]];
  const used = last.offset + last.length;
  const rest = {
    offset: used,
    length: recordLength - used,
    blank: fixed?.page.blank ?? last.blank,
  };
  const description =
    dictionary &&
    module.constant(
      "dictionary",
      data(dictionary),
      "What the output says of itself.",
      "Dictionary",
    );

  return {
    ...(description
      ? { format: call("storedFormat", description) }
      : { state: noteBlocks(fixed, output.textPages) }),
    row: (values) =>
      js`${[
        js`const end = out.reserve(${recordLength});`,
        ...order.flatMap((i) => [comment(columns[i].name), storeValue(values[i], places[i])]),
        rest.length > 0 ? storeBlanks(rest) : undefined,
        ...order.map((i) => storeNullFlag(values[i], places[i])),
        js`out.end = end + ${recordLength};`,
      ]}`,
  };
}

function storeValue(value: Value, place: StoredPlace): Code {
  const store = value.kind === "text" ? storeText(value, place) : storeScalar(value, place);
  if (!value.isNull) return store;
  return js`if (${value.isNull}) ${storeBlanks(place)}\nelse {\n${store}\n}`;
}

function storeText({ place: from }: TextValue, place: StoredPlace): Code {
  const copy = copyBytes(from, placeInOutput(place));
  const rest = { ...place, offset: place.offset + from.length, length: place.length - from.length };
  return rest.length > 0 ? js`${[copy, storeBlanks(rest)]}` : copy;
}

function storeScalar({ type, code, stored }: ScalarValue, place: StoredPlace): Code {
  const target = placeInOutput(place);
  if (!place.isComputed) {
    if (!stored) throw new Error("a field has lost its stored bytes");
    return copyBytes(stored, target);
  }
  const at = indexOf(target);
  if (type.kind === "float" && place.float === "ieee") {
    return js`out.view.setFloat${8 * place.length}(${at}, ${code});`;
  }
  const store = type.kind === "float" ? "storeIbmFloat" : "storePacked";
  return js`${call(store, js`out`, at, place.length, code)};`;
}

function storeBlanks(place: StoredPlace): Code {
  const target = placeInOutput(place);
  const until = indexOf(target, place.length);
  return js`out.bytes.fill(${hex(place.blank)}, ${indexOf(target)}, ${until});`;
}

function storeNullFlag({ isNull }: Value, { nullFlag }: StoredPlace): Code | undefined {
  if (nullFlag === undefined) return undefined;
  const at = indexOf({ base: js`end`, offset: nullFlag });
  return js`out.bytes[${at}] = ${isNull ? js`(${isNull}) ? 1 : 0` : 0};`;
}

function placeInOutput({ offset, length }: StoredPlace): Place {
  return { bytes: js`out.bytes`, view: js`out.view`, base: js`end`, offset, length };
}
