// Detects how text is encoded.

import { startsWith } from "../files/magic.ts";

export type UnicodeForm = "utf-8" | "utf-16le" | "utf-16be";

export const BOMS: Readonly<Partial<Record<string, readonly number[]>>> = {
  "utf-8": [0xef, 0xbb, 0xbf],
  "utf-16le": [0xff, 0xfe],
  "utf-16be": [0xfe, 0xff],
};

// This table classifies each byte, 32 to a row: `e` is an EBCDIC letter or digit, `a` is ASCII that
// EBCDIC text seldom has, `c` is a control character in both, and `.` is no evidence.
const EVIDENCE =
  ".cccccccc..cc.ccccccc.cccc.ccccc" +
  "aaaaa.aaaaaaaaaaaaaaaaaaaaaaaaaa" +
  ".aaaaaaaaaa......aaaaaaaaa......" +
  "..aaaaaaaaa.....aaaaaaaaaa......" +
  ".eeeeeeeee.......eeeeeeeee......" +
  "..eeeeeeee......................" +
  ".eeeeeeeee.......eeeeeeeee......" +
  "..eeeeeeee......eeeeeeeeee......";

const JUDGED_LENGTH = 1 << 14;

export function weighText(bytes: Uint8Array): { ascii: number; ebcdic: number; control: number } {
  const counts = new Int32Array(256);
  for (let at = Math.min(bytes.length, JUDGED_LENGTH) - 1; at >= 0; at--) counts[bytes[at]]++;
  const weigh = (kind: string): number =>
    counts.reduce((sum, count, byte) => sum + (EVIDENCE[byte] === kind ? count : 0), 0);
  return { ascii: weigh("a"), ebcdic: weigh("e"), control: weigh("c") };
}

/** Whether text is EBCDIC or ASCII: `mixed` for much of both, and nothing if the bytes do not say. */
export function judgeText(bytes: Uint8Array): "ebcdic" | "ascii" | "mixed" | undefined {
  const { ascii, ebcdic, control } = weighText(bytes);
  if (ascii > 2 * ebcdic && ascii > 2 * control) return "ascii";
  const isClean = 20 * control < ascii;
  if (isClean && ebcdic >= 16 && 2 * ascii > ebcdic) return "mixed";
  return ebcdic > ascii ? "ebcdic" : undefined;
}

/** Detects Unicode by its byte-order mark, or else by the zero bytes of UTF-16. */
export function unicodeOf(bytes: Uint8Array): { form: UnicodeForm; bomLength: number } | undefined {
  for (const form of ["utf-8", "utf-16le", "utf-16be"] as const) {
    const bom = BOMS[form];
    if (bom && startsWith(bytes, bom)) return { form, bomLength: bom.length };
  }
  const head = bytes.subarray(0, Math.min(bytes.length & ~1, 256));
  const zeros = [0, 0];
  head.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.min(...zeros) > 0 || Math.max(...zeros) <= head.length / 4) return undefined;
  return { form: zeros[0] > 0 ? "utf-16be" : "utf-16le", bomLength: 0 };
}

export function lineEndsOf(isEbcdic: boolean): readonly number[] {
  return isEbcdic ? [0x15, 0x25, 0x0d] : [0x0a, 0x0d];
}

/** The lines that are not empty. Each character stands for a byte. */
export function splitLines(text: string, isEbcdic: boolean, most?: number): string[] {
  const ends = new RegExp(`[${String.fromCharCode(...lineEndsOf(isEbcdic))}]+`);
  return text.split(ends, most).filter((line) => line !== "");
}

/** Tells in which kind of encoding the bytes are printable lines with line ends, if in any. */
export function linesIn(bytes: Uint8Array): "unicode" | "ascii" | "ebcdic" | undefined {
  const head = bytes.subarray(0, 4 * JUDGED_LENGTH);
  const unicode = unicodeOf(head);
  if (unicode) {
    const text = new TextDecoder(unicode.form).decode(head, { stream: true });
    const isMarked = unicode.bomLength > 0 && /^[ -~]*$/.test(text);
    if (isPrintable(text) && (isMarked || /[\r\n]/.test(text))) return "unicode";
  }
  const text = Buffer.from(head).toString("latin1");
  const family = judgeText(head);
  if (family !== "ascii" && /[\x15%]/.test(text) && !/[^\x05\x0d\x15%@-\xfe]/.test(text)) {
    return "ebcdic";
  }
  const isLikely = family !== "ebcdic" || text.includes("\n");
  return isLikely && /[\r\n]/.test(text) && isPrintable(text) ? "ascii" : undefined;
}

function isPrintable(text: string): boolean {
  return !/[\x01-\x08\x0b\x0e-\x1f\x7f]/.test(text.replace(/\x1a\s*$/, ""));
}
