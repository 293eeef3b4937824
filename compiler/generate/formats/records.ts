import type { RecordsOutput, StoredPlace } from "../../ir/output.ts";
import type { Column } from "../../ir/program.ts";
import { isText } from "../../sources/sampled-text.ts";
import type { CodePage } from "../../text/code-page.ts";
import { copyBytes } from "../bytes.ts";
import { call, comment, data, hex, js, type Code } from "../code.ts";
import { indexOf, type Place, type ScalarValue, type Value } from "../value.ts";
import type { Form, FormContext } from "./form.ts";
import { noteBlocks } from "./lines.ts";

/** Values in their stored encoding, with or without a dictionary. */
export function recordsForm({ statement, module }: FormContext, output: RecordsOutput): Form {
  const { places, recordLength, dictionary, fixed } = output;
  // A copy may run over into the next place, so they are filled from left to right.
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
    reads: "stored",
    ...(description
      ? { format: call("storedFormat", description) }
      : { state: noteBlocks(fixed, textPages(statement.columns)) }),
    row: ({ columns }) =>
      js`${[
        js`const end = out.reserve(${recordLength});`,
        ...order.flatMap((i) => [
          comment(statement.columns[i].name),
          storeValue(columns[i], places[i]),
        ]),
        rest.length > 0 ? storeBlanks(rest) : undefined,
        ...order.map((i) => storeNullFlag(columns[i], places[i])),
        js`out.end = end + ${recordLength};`,
      ]}`,
  };
}

/** The code pages of the columns that are stored as characters, numbers among them. */
function textPages(columns: readonly Column[]): CodePage[] {
  return columns.flatMap(({ operand }) => {
    if (operand.kind === "aggregate") return operand.type.kind === "text" ? operand.type.page : [];
    return isText(operand.element.field) || operand.element.field.isGroup ? operand.page : [];
  });
}

function storeValue(value: Value, place: StoredPlace): Code {
  const store =
    value.kind === "text"
      ? copyBytes(value.place, placeInOutput(place))
      : storeScalar(value, place);
  if (!value.isNull) return store;
  return js`if (${value.isNull}) ${storeBlanks(place)}\nelse {\n${store}\n}`;
}

function storeScalar({ type, code, stored }: ScalarValue, place: StoredPlace): Code {
  const target = placeInOutput(place);
  if (stored) return copyBytes(stored, target);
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
