import fc from "fast-check";

const PIECES = [
  ..."\n\t .,'\"()*-=&:09é😀",
  "==",
  "/*",
  "      -",
  "99999999999999999999",
  "__proto__",
];

/** Cuts, copies and swaps whole words and lines as well as characters, to get past the lexer. */
function mutate(sample, edits) {
  return edits.reduce((text, [unit, at, from, action]) => {
    const parts = text.split([/(?<=\n)/, /(?<=\s)(?=\S)/, /\b/, ""][unit]);
    const added = [[], [parts[from % parts.length]], [PIECES[from % PIECES.length]]][action % 3];
    return parts.toSpliced(at % parts.length, action < 3 ? 1 : 0, ...added).join("");
  }, sample);
}

const place = fc.noBias(fc.nat(9999));
const edits = fc.array(fc.tuple(fc.nat(3), place, place, fc.nat(5)), {
  minLength: 1,
  maxLength: 4,
});

/** An arbitrary of a layout's text after a few edits. */
export const damaged = (sample) => edits.map((list) => mutate(sample, list));
