/** A longer word is unlikely to be a typing error, and would be slow to compare. */
const MAX_WORD_LENGTH = 100;

/** Finds the candidate that `word` most likely misspells. Case, `-` and `_` are ignored. */
export function suggest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_WORD_LENGTH) return undefined;
  const wanted = fold(word);
  let allowed = Math.min(3, Math.max(1, Math.floor(wanted.length / 3)));
  let best: string | undefined;
  for (const candidate of candidates) {
    const folded = fold(candidate);
    if (Math.abs(folded.length - wanted.length) > allowed) continue;
    const edits = editDistance(wanted, folded);
    if (edits > allowed || edits >= Math.max(wanted.length, folded.length)) continue;
    best = candidate;
    allowed = edits - 1;
  }
  return best;
}

function fold(word: string): string {
  return word.toUpperCase().replace(/[-_]/g, "");
}

/** Counts insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = previous[j - 1] + Number(a[i - 1] !== b[j - 1]);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapped = isSwap ? older[j - 2] + 1 : Infinity;
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, replaced, swapped);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}
