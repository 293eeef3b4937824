// Functions whose result is a range of their argument.
// They copy nothing. Each gives NULL if any argument is NULL.

import type { Site } from "../site.ts";
import { textEnd } from "../text/bytes.ts";
import { bytesOfFirst, characterCount, find, isFollower } from "./characters.ts";
import { failOn } from "./conversions.ts";
import type { Text } from "./text.ts";

/** The characters from `start` up to `end`, both counted from 0. */
function range(out: Text, text: Text, start: number, end: number): Text {
  if (text.length < 0 || start !== start || end !== end) return out.toNull();
  const from = bytesOfFirst(text, start);
  return out.point(text.view, text.at + from, Math.max(0, bytesOfFirst(text, end) - from));
}

/** A negative `from` counts from the end, and a negative `count` takes what comes before it. */
export function substring(out: Text, text: Text, from: number, count = Infinity): Text {
  const start = from < 0 ? characterCount(text) + from : from - 1;
  return count < 0
    ? range(out, text, start + count, start)
    : range(out, text, start, start + count);
}

/** A negative count says how many characters to leave out. */
export function leftPart(out: Text, text: Text, count: number): Text {
  return range(out, text, 0, count < 0 ? characterCount(text) + count : count);
}

export function rightPart(out: Text, text: Text, count: number): Text {
  return range(out, text, count < 0 ? -count : characterCount(text) - count, Infinity);
}

/** Drops the leading characters that are in `unwanted`. */
export function trimStart(out: Text, text: Text, unwanted: Text): Text {
  if (text.length < 0 || unwanted.length < 0) return out.toNull();
  const { view, charset } = text;
  const end = text.at + text.length;
  let { at } = text;
  for (let next = at + 1; at < end; at = next++) {
    while (charset.isUtf8 && next < end && isFollower(view, next)) next++;
    if (find(unwanted, 0, view, at, next - at) < 0) break;
  }
  return out.point(view, at, end - at);
}

export function trimEnd(out: Text, text: Text, unwanted: Text): Text {
  if (text.length < 0 || unwanted.length < 0) return out.toNull();
  const { view, at, charset } = text;
  let end = at + text.length;
  for (let last = end - 1; end > at; end = last--) {
    while (charset.isUtf8 && last > at && isFollower(view, last)) last--;
    if (find(unwanted, 0, view, last, end - last) < 0) break;
  }
  return out.point(view, at, end - at);
}

export function trim(out: Text, text: Text, unwanted: Text): Text {
  return trimEnd(out, trimStart(out, text, unwanted), unwanted);
}

/** The nth qualifier of a data set name, from the end if n is negative. Blank text has none. */
export function qualifier(out: Text, { view, at, length, charset }: Text, n: number): Text {
  const end = textEnd(view, at, length, charset.blank);
  if (end <= at || !n) return out.toNull();
  const period = charset.ascii[0x2e];
  const step = Math.sign(n);
  let toSkip = Math.abs(n) - 1;
  let edge = n > 0 ? at - 1 : end;
  for (let index = edge + step; ; index += step) {
    const isOutside = index < at || index >= end;
    if (!isOutside && view.getUint8(index) !== period) continue;
    if (toSkip-- === 0)
      return out.point(view, Math.min(edge, index) + 1, Math.abs(index - edge) - 1);
    if (isOutside) return out.toNull();
    edge = index;
  }
}

/** Text that is cast to a length. Only trailing blanks may be lost. */
export function fitText(out: Text, text: Text, width: number, site: Site): Text {
  const { view, at, length, charset } = text;
  const kept = leftPart(out, text, width);
  if (length < 0 || textEnd(view, at, length, charset.blank) <= at + kept.length) return kept;
  failOn(out.point(view, at, length), `which is longer than ${width}`, site);
  return out.toNull();
}
