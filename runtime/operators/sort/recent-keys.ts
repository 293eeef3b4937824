// Drops repeated keys before a sort.

import { hashBytes } from "../../values/hash.ts";
import { compareBytes } from "../../values/text/bytes.ts";
import { KEY_AT } from "../../memory/entry.ts";

const SLOTS = 1 << 16;

/** Remembers many of the keys in a buffer of entries, so that most repeats need not be sorted. */
export class RecentKeys {
  /** For each slot, the hash that last chose it, and then where that key is. */
  private readonly pairs = new Int32Array(2 * SLOTS);
  private readonly keyLength: number;

  constructor(keyLength: number) {
    this.keyLength = keyLength;
  }

  /** Whether an earlier entry is known to have this one's key. If not, this one is remembered. */
  has(view: DataView, entry: number): boolean {
    const { pairs, keyLength } = this;
    const key = entry + KEY_AT;
    const hash = hashBytes(view, key, keyLength);
    const slot = 2 * (hash >>> 16);
    const known = pairs[slot] === hash ? pairs[slot + 1] : 0;
    if (known > 0 && compareBytes(view, known, view, key, keyLength) === 0) return true;
    pairs[slot] = hash;
    pairs[slot + 1] = key;
    return false;
  }

  clear(): void {
    this.pairs.fill(0);
  }
}
