import { call, imported, joined, js, type Code } from "../../js/code.ts";
import type { Module, Parameter } from "../../js/module.ts";

/** A longer key is hashed and compared by a loop. */
const UNROLLED_KEY_WORDS = 16;

const OWN_WORDS: Parameter = { name: js`words`, type: "Int32Array" };
const OTHER_WORDS: Parameter = { name: js`otherWords`, type: "Int32Array" };
const [ENTRY, OTHER, FIRST, SIZE, COUNT, ROW] = [
  js`entry`,
  js`other`,
  js`first`,
  js`size`,
  js`count`,
  js`row`,
].map((name): Parameter => ({ name, type: "number" }));

export interface KeyFunctions {
  readonly hashKey: Code;
  readonly sameKey: Code;
  /** What the runtime's tables need: its `KeyFunctions`. */
  readonly spec: object;
}

/** The loops are generated too, so that each calls only one key's functions and optimises well. */
export function keyFunctions(purpose: string, keyLength: number, module: Module): KeyFunctions {
  const wordCount = keyLength / 4;
  const hashKey = module.helper(`hash ${purpose} key`, {
    doc: `Hashes the ${keyLength} bytes of an entry's ${purpose} key.`,
    parameters: [OWN_WORDS, ENTRY],
    body: hashOf(wordCount),
  });
  const sameKey = module.helper(`same ${purpose} key`, {
    doc: `Whether two entries have the same ${purpose} key.`,
    parameters: [OWN_WORDS, ENTRY, OTHER_WORDS, OTHER],
    body: comparisonOf(wordCount),
  });
  const [hashes, found] = [imported("HASHES"), imported("FOUND")];
  const hashKeys = module.helper(`hash ${purpose} keys`, {
    doc: `Hashes the ${purpose} keys of some entries.`,
    parameters: [OWN_WORDS, FIRST, SIZE, COUNT],
    body: js`for (let row = 0; row < count; row++) ${hashes}[row] = ${hashKey}(words, first + row * size);`,
  });
  const checkKeys = module.helper(`check ${purpose} keys`, {
    doc: `The first of some entries that has found another ${purpose} key than its own, or else \`count\`.`,
    parameters: [OWN_WORDS, FIRST, SIZE, COUNT, { name: js`table`, type: "Int32Array" }, ROW],
    body: js`for (; row < count; row++) {
        if (${found}[row] >= 0 && !${sameKey}(words, first + row * size, table, ${found}[row])) break;
      }
      return row;`,
  });
  return { hashKey, sameKey, spec: { keyLength, sameKey, hashKeys, checkKeys } };
}

/** An entry's key follows its first word. */
function keyWords(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1);
}

function hashOf(count: number): Code {
  if (count === 0) return js`return 0;`;
  if (count > UNROLLED_KEY_WORDS)
    return js`return ${call("hashWords", js`words, (entry >> 2) + 1`, count)};`;
  const mixes = keyWords(count).map(
    (word) => js`hash = ${call("mix", js`hash, words[at + ${word}]`)};`,
  );
  return js`${[js`const at = entry >> 2;`, js`let hash = 0;`, ...mixes, js`return ${call("spread", js`hash`)};`]}`;
}

function comparisonOf(count: number): Code {
  if (count === 0) return js`return true;`;
  if (count > UNROLLED_KEY_WORDS) {
    return js`return ${call("sameWords", js`words, (entry >> 2) + 1, otherWords, (other >> 2) + 1`, count)};`;
  }
  const tests = keyWords(count).map(
    (word) => js`words[at + ${word}] === otherWords[otherAt + ${word}]`,
  );
  return js`const at = entry >> 2;
    const otherAt = other >> 2;
    return ${joined(tests, " && ")};`;
}
