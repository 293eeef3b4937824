// Hashes keys.

/** Takes one word of a key into its hash. */
export function mix(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** Finishes a hash, so that its low and high bits both depend on all of the key. */
export function spread(hash: number): number {
  const mixed = Math.imul(hash, 0x85ebca6b);
  return mixed ^ (mixed >>> 13);
}

export function hashBytes(view: DataView, at: number, length: number): number {
  let hash = 0;
  let done = 0;
  for (; done + 4 <= length; done += 4) hash = mix(hash, view.getInt32(at + done, true));
  for (; done < length; done++) hash = mix(hash, view.getUint8(at + done));
  return spread(hash);
}

export function hashWords(words: Int32Array, at: number, count: number): number {
  let hash = 0;
  for (let index = 0; index < count; index++) hash = mix(hash, words[at + index]);
  return spread(hash);
}

export function sameWords(
  a: Int32Array,
  aAt: number,
  b: Int32Array,
  bAt: number,
  count: number,
): boolean {
  for (let index = 0; index < count; index++) if (a[aAt + index] !== b[bAt + index]) return false;
  return true;
}

/** The least power of two that leaves a table of `count` keys at least half empty. */
export function slotCountFor(count: number): number {
  return 2 ** Math.ceil(Math.log2(2 * count + 2));
}
