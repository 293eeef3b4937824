// Matches ACS masks.

import { textEnd } from "./bytes.ts";
import { isNameLetter } from "./national.ts";

/** For each character of a qualifier, the bytes that it matches; undefined for `*`. */
type Qualifier = readonly (Uint8Array | undefined)[];

/**
 * An ACS mask. Wildcards are retried only from the latest one, both among qualifiers and within
 * one, so no mask takes more than polynomial time.
 */
export class AcsMask {
  /** A qualifier of `**` is undefined here. */
  private readonly qualifiers: readonly (Qualifier | undefined)[];
  private readonly period: number;
  private readonly blank: number;

  /** `characters` has the character of each byte. */
  constructor(mask: string, characters: string) {
    const classes = new Map<string, Uint8Array>();
    const bytesFor = (symbol: string): Uint8Array | undefined => {
      if (symbol !== "*" && !classes.has(symbol)) classes.set(symbol, classOf(symbol, characters));
      return classes.get(symbol);
    };
    this.qualifiers = mask
      .split(".")
      .map((text) => (text === "**" ? undefined : [...(text === "*" ? "%*" : text)].map(bytesFor)));
    this.period = characters.indexOf(".");
    this.blank = characters.indexOf(" ");
  }

  matches(view: DataView, at: number, length: number): boolean {
    const { qualifiers } = this;
    const end = textEnd(view, at, length, this.blank);
    let next = 0;
    let retryNext = -1;
    let retryAt = 0;
    // A blank name has no qualifiers at all.
    for (let start = end === at ? end + 1 : at; start <= end;) {
      const qualifier = qualifiers[next];
      if (next < qualifiers.length && !qualifier) {
        retryNext = ++next;
        retryAt = start;
        if (next === qualifiers.length) return true;
        continue;
      }
      const stop = this.qualifierEnd(view, start, end);
      if (qualifier && matchesQualifier(qualifier, view, start, stop)) {
        next++;
        start = stop + 1;
      } else {
        if (retryNext < 0) return false;
        next = retryNext;
        start = retryAt = this.qualifierEnd(view, retryAt, end) + 1;
      }
    }
    while (next < qualifiers.length && !qualifiers[next]) next++;
    return next === qualifiers.length;
  }

  private qualifierEnd(view: DataView, at: number, end: number): number {
    while (at < end && view.getUint8(at) !== this.period) at++;
    return at;
  }
}

/** Tells what is wrong with a mask, if anything is. */
export function maskProblem(mask: string) {
  const qualifiers = mask.split(".");
  if (/[!|¦]/.test(mask)) return "unverifiedMask";
  if (qualifiers.includes("")) return "emptyQualifier";
  const isCrowded = qualifiers.some((one) => one !== "**" && one.includes("**"));
  return isCrowded ? "crowdedDoubleStar" : undefined;
}

function classOf(symbol: string, characters: string): Uint8Array {
  return Uint8Array.from(characters, (character, byte) => {
    if (symbol === "<") return Number(isNameLetter(byte, characters));
    if (symbol === ">") return Number(/[0-9]/.test(character));
    return Number(symbol === "%" || symbol === character);
  });
}

function matchesQualifier(qualifier: Qualifier, view: DataView, at: number, end: number): boolean {
  let next = 0;
  let retryNext = -1;
  let retryAt = 0;
  while (at < end) {
    const accepted = qualifier[next];
    if (next < qualifier.length && !accepted) {
      retryNext = ++next;
      retryAt = at;
    } else if (accepted?.[view.getUint8(at)]) {
      next++;
      at++;
    } else {
      if (retryNext < 0) return false;
      next = retryNext;
      at = ++retryAt;
    }
  }
  while (next < qualifier.length && !qualifier[next]) next++;
  return next === qualifier.length;
}
