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
  const findKeys = module.helper(`find ${purpose} keys`, {
    doc: `Looks up the ${purpose} keys of some entries.`,
    parameters: [
      { name: js`view`, type: "DataView" },
      ...[js`first`, js`size`, js`count`].map((name) => ({ name, type: "number" })),
      { name: js`slots`, type: "Slots" },
    ],
    body: findLoop(hashKey, sameKey),
  });
  return { keyLength, hashKey, sameKey, findKeys };
}

/** It is generated so that the optimiser sees just one key's functions in it, and inlines them. */
function findLoop(hashKey: Code, sameKey: Code): Code {
  return js`const { table, pairs, hashes, found } = slots;
    const mask = pairs.length - 2;
    for (let row = 0; row < count; row++) hashes[row] = ${hashKey}(view, first + row * size);
    slots.warm(count);
    for (let row = 0, entry = first; row < count; row++, entry += size) {
      const hash = hashes[row];
      let other = -1;
      for (let slot = (hash << 1) & mask; (other = pairs[slot + 1] - 1) >= 0; slot = (slot + 2) & mask) {
        if (pairs[slot] === hash && ${sameKey}(view, entry, table, other)) break;
      }
      found[row] = other;
    }`;
}
