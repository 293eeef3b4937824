import { KEY_AT } from "../../runtime/engine/entry.ts";
import { sameBytes, wordsOf } from "./bytes.ts";
import { call, js, type Code } from "./code.ts";
import { placeIn, type Entry } from "./entry-layout.ts";
import type { Module, Parameter } from "./module.ts";
import { indexOf } from "./value.ts";

/** A longer key is hashed and compared by a loop. */
const UNROLLED_KEY_LENGTH = 64;

export const ENTRY: Entry = { bytes: js`bytes`, view: js`view`, base: js`entry` };
export const OTHER: Entry = { bytes: js`bytes`, view: js`otherView`, base: js`other` };

export function parametersOf(...entries: Entry[]): Parameter[] {
  return entries.flatMap(({ view, base }) => [
    { name: view, type: "DataView" },
    { name: base, type: "number" },
  ]);
}

/** What a hash table needs to know of its key. */
export function keyFunctions(purpose: string, keyLength: number, module: Module) {
  const [key, otherKey] = [ENTRY, OTHER].map((entry) =>
    placeIn(entry, { offset: KEY_AT, length: keyLength }),
  );
  const mixes = wordsOf(key).map(
    (word) => js`hash = ${call("mix", js`hash`, js`view.getInt32(${indexOf(word)}, true)`)};`,
  );
  const hashKey: Code = module.helper(`hash ${purpose} key`, {
    doc: `Hashes the ${keyLength} bytes of a ${purpose} key.`,
    parameters: parametersOf(ENTRY),
    body:
      keyLength > UNROLLED_KEY_LENGTH
        ? js`return ${call("hashBytes", key.view, indexOf(key), keyLength)};`
        : js`${[js`let hash = 0;`, ...mixes, js`return ${call("spread", js`hash`)};`]}`,
  });
  const sameKey: Code = module.helper(`same ${purpose} key`, {
    doc: `Whether two entries have the same ${purpose} key.`,
    parameters: parametersOf(ENTRY, OTHER),
    body: js`return ${sameBytes(key, otherKey, UNROLLED_KEY_LENGTH)};`,
  });
  return { keyLength, hashKey, sameKey };
}
