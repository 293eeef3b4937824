// Copies lines as their file holds them.

import { SLACK, type StoredRecords } from "../../core/batch.ts";
import { JobError } from "../../core/errors.ts";
import type { Format } from "../../core/job.ts";
import { viewOf } from "../files/buffers.ts";
import { BOMS, lineEndsOf } from "./encodings.ts";
import { unitLength, type TextForm, type TextMorsel } from "./forms.ts";

// A stored line may be filtered or sorted away from its neighbours, so it travels in an envelope:
// its length, its file's form, whether that has a BOM, and how many bytes follow its text.
const ENVELOPE = 10;
const FORMS: readonly TextForm[] = [
  "ascii",
  "single-byte",
  "ebcdic",
  "utf-8",
  "utf-16le",
  "utf-16be",
];

/** Puts the lines `from` up to `to` in envelopes, for `lineFormat`. */
export function storedLines(morsel: TextMorsel, from: number, to: number): StoredRecords {
  const { bytes, index, details } = morsel;
  const starts = new Int32Array(to - from);
  const lengths = new Int32Array(to - from);
  let start = from === 0 ? morsel.start + details.bomLength : index.ends[from - 1];
  const out = new Uint8Array(index.ends[to - 1] - start + ENVELOPE * (to - from) + SLACK);
  const view = viewOf(out);
  for (let row = from, at = 0; row < to; start = index.ends[row++]) {
    const end = index.ends[row];
    view.setInt32(at, end - start);
    view.setUint8(at + 4, FORMS.indexOf(details.form));
    view.setUint8(at + 5, Number(details.hasBom));
    view.setInt32(at + 6, end - index.starts[row] - index.lengths[row]);
    out.set(bytes.subarray(start, end), at + ENVELOPE);
    starts[row - from] = at;
    at += lengths[row - from] = ENVELOPE + end - start;
  }
  return { bytes: out, starts, lengths };
}

/** Writes stored lines as one file: one BOM at most, and a line end between any two lines. */
export function lineFormat(): Format {
  let form: TextForm | undefined;
  let lineEnd: Uint8Array | undefined;
  let unended = false;
  /** The end-of-file mark after the last line, which is written only if no line follows. */
  let mark: Uint8Array | undefined;
  return {
    rows(chunk, out) {
      const view = viewOf(chunk);
      for (let at = 0; at < chunk.length;) {
        const own = FORMS[chunk[at + 4]];
        if (!form && chunk[at + 5]) out.append(Uint8Array.from(BOMS[own] ?? []));
        form = commonForm(form ?? own, own);
        const end = at + ENVELOPE + view.getInt32(at);
        const tail = chunk.subarray(end - view.getInt32(at + 6), end);
        const kept = form !== "ebcdic" && tail.includes(0x1a) ? markIn(tail, form) : tail.length;
        if (kept > 0) lineEnd ??= firstLineEnd(tail, form);
        if (unended) out.append(lineEnd ?? lineFeed(form));
        out.append(chunk.subarray(at + ENVELOPE, end - tail.length + kept));
        mark = kept < tail.length ? Uint8Array.from(tail.subarray(kept)) : undefined;
        unended = !endsLine(tail.subarray(0, kept), form);
        at = end;
      }
    },
    footer(out) {
      if (mark) out.append(mark);
    },
  };
}

function endsLine(bytes: Uint8Array, form: TextForm): boolean {
  const lineEnds = lineEndsOf(form === "ebcdic");
  return bytes.subarray(-unitLength(form)).some((byte) => lineEnds.includes(byte));
}

function markIn(tail: Uint8Array, form: TextForm): number {
  const at = tail.indexOf(0x1a);
  return at - (at % unitLength(form));
}

function firstLineEnd(tail: Uint8Array, form: TextForm): Uint8Array {
  const unit = unitLength(form);
  const [first, second] = [tail.subarray(0, unit), tail.subarray(unit, 2 * unit)];
  const isPair = first.includes(0x0d) && second.some((byte) => [0x0a, 0x15, 0x25].includes(byte));
  return Uint8Array.from(tail.subarray(0, isPair ? 2 * unit : unit));
}

function lineFeed(form: TextForm): Uint8Array {
  if (form === "ebcdic") return Uint8Array.of(0x15);
  if (unitLength(form) === 1) return Uint8Array.of(0x0a);
  return form === "utf-16le" ? Uint8Array.of(0x0a, 0) : Uint8Array.of(0, 0x0a);
}

function commonForm(earlier: TextForm, own: TextForm): TextForm {
  if (earlier === own) return own;
  const other = earlier === "ascii" ? own : own === "ascii" ? earlier : undefined;
  if (other === "utf-8" || other === "single-byte") return other;
  throw new JobError(`${earlier} lines and ${own} lines cannot be copied into one file`, [
    "save the files in one encoding, or compile with --format csv",
  ]);
}
