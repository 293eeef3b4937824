// Compares and matches computed text.
// Both sides have one charset. Each function gives NaN for NULL.

import type { Site } from "../site.ts";
import { AcsMask, maskProblem } from "../text/acs-mask.ts";
import { compareBlanks, compareBytes, textEnd } from "../text/bytes.ts";
import { find } from "./characters.ts";
import { failOn } from "./conversions.ts";
import { append, type Charset, stringOf, Text } from "./text.ts";

/** Negative, zero or positive. The shorter text is padded with blanks. */
export function compareTexts(a: Text, b: Text): number {
  const shared = Math.min(a.length, b.length);
  if (shared < 0) return NaN;
  const { blank } = a.charset;
  return (
    compareBytes(a.view, a.at, b.view, b.at, shared) ||
    compareBlanks(a.view, a.at + shared, a.length - shared, blank) -
      compareBlanks(b.view, b.at + shared, b.length - shared, blank)
  );
}

/** GREATEST of two if `sign` is 1, and LEAST if it is -1. It passes over NULL. */
export function extremeText(a: Text, b: Text, sign: number): Text {
  return a.length < 0 || sign * compareTexts(b, a) > 0 ? b : a;
}

/** LIKE, as 1 or 0. */
export function isLike(text: Text, pattern: Text): number {
  if (text.length < 0 || pattern.length < 0) return NaN;
  const { view, charset } = pattern;
  const wildcard = charset.ascii[0x25];
  const end = pattern.at + pattern.length;
  let part = pattern.at;
  let done = 0;
  for (let index = part; index < end; index++) {
    if (view.getUint8(index) !== wildcard) continue;
    const found = find(text, done, view, part, index - part);
    if (found < 0 || (part === pattern.at && found > 0)) return 0;
    done = found + index - part;
    part = index + 1;
  }
  if (part === pattern.at) return Number(compareTexts(text, pattern) === 0);
  if (part === end) return 1;
  // The last part may be followed by blanks, and must be by as many as it ends in.
  const length = textEnd(view, part, end - part, charset.blank) - part;
  const start = textEnd(text.view, text.at + done, text.length - done, charset.blank) - length;
  const isInside = start >= text.at + done && start + end - part <= text.at + text.length;
  return Number(isInside && compareBytes(text.view, start, view, part, length) === 0);
}

/** Matches an ACS mask that is known only when the job runs. */
export class ComputedMask {
  private readonly known: Text;
  private readonly narrow: Text;
  private characters = "";
  private mask?: AcsMask;

  constructor(charset: Charset) {
    this.known = new Text(charset);
    this.narrow = new Text(charset);
  }

  /** ACSLIKE, as 1 or 0. */
  matches(text: Text, pattern: Text, site: Site): number {
    if (text.length < 0 || pattern.length < 0) return NaN;
    if (compareTexts(pattern, this.known) !== 0) this.compile(pattern);
    if (!this.mask) return failOn(pattern, "which is no ACS mask", site);
    const { view, at, length } = text.charset.isUtf8 ? this.narrowed(text) : text;
    return Number(this.mask.matches(view, at, length));
  }

  private compile(pattern: Text): void {
    append(this.known.clear(), pattern);
    const mask = stringOf(pattern).replace(/ +$/, "");
    const { characters, isUtf8 } = pattern.charset;
    // For UTF-8, a page is made that has ASCII and the characters of the mask.
    const own = [...new Set(characters.slice(0, 128) + mask)].join("").padEnd(256, "\ufffd");
    this.characters = isUtf8 ? own : characters;
    this.mask = maskProblem(mask) ? undefined : new AcsMask(mask, this.characters);
  }

  private narrowed(text: Text): Text {
    this.narrow.clear();
    for (const character of stringOf(text)) this.narrow.push(this.characters.indexOf(character));
    return this.narrow;
  }
}
