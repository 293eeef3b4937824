// The values of parameters.

import { SLACK } from "../core/batch.ts";
import type { Settings } from "../core/run.ts";
import { exact, type Exact } from "./numbers/exact.ts";

/** A text parameter in one code page. Blanks follow its value, up to the length of its type. */
export interface ParameterText {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** How many of the bytes are the value's. */
  readonly used: number;
}

/** Decoded texts, by the settings that they came from, since runs can share a thread. */
const texts = /* @__PURE__ */ new WeakMap<object, Map<string, ParameterText>>();

export function numberParameter({ parameters = [] }: Settings, index: number): number {
  return Number(parameters[index]);
}

export function exactParameter({ parameters = [] }: Settings, index: number): Exact {
  return exact(BigInt(parameters[index] as string));
}

export function textParameter(
  { parameters = [] }: Settings,
  index: number,
  page: string,
  length: number,
  blank: number,
): ParameterText {
  const encoded = parameters[index] as Readonly<Record<string, string>>;
  let known = texts.get(encoded);
  if (!known) texts.set(encoded, (known = new Map<string, ParameterText>()));
  let text = known.get(page);
  if (!text || text.bytes.length < length + SLACK) {
    const value = Buffer.from(encoded[page], "hex");
    const used = value.length;
    const bytes = new Uint8Array(Math.max(length, used) + SLACK).fill(blank);
    bytes.set(value);
    text = { bytes, view: new DataView(bytes.buffer), used };
    known.set(page, text);
  }
  return text;
}
