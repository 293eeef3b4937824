import { call, js, type Code } from "../../../js/code.ts";
import type { Storage } from "../../../layouts/layout.ts";
import { binary } from "./binary.ts";
import type { Decoder, StoredField } from "./decoder.ts";
import { edited } from "./edited.ts";
import { float } from "./float.ts";
import { packed } from "./packed.ts";
import { zoned } from "./zoned.ts";

type NumericKind = Exclude<Storage["kind"], "char" | "hex">;

const DECODERS: { [Kind in NumericKind]: Decoder<Kind> } = { binary, edited, float, packed, zoned };

function decoderOf({ storage: { kind } }: StoredField): Decoder<Storage["kind"]> {
  if (kind === "char" || kind === "hex") throw new Error("text is no number");
  return DECODERS[kind] as Decoder<Storage["kind"]>;
}

export function readNumber(stored: StoredField): Code {
  return decoderOf(stored).read(stored);
}

/** Whether the bytes are a number with a sign that IS NUMERIC accepts. */
export function isStoredNumber(stored: StoredField): Code {
  const decodes = js`!${call("isNull", readNumber({ ...stored, info: undefined }))}`;
  const sign = decoderOf(stored).sign?.(stored);
  return sign ? js`(${decodes} && ${call("isPreferredSign", sign)})` : decodes;
}
