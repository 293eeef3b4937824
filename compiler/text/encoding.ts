import { isUtf8 } from "node:buffer";
import type { Message } from "../diagnostics/diagnostic.ts";
import { brokenCards, brokenEncoding, notText } from "../diagnostics/messages/text.ts";
import { decodeBytes, findCodePage } from "./code-pages.ts";

export const CARD_WIDTH = 80;

const BYTE_ORDER_MARKS = [
  { encoding: "UTF-32LE", mark: [0xff, 0xfe, 0, 0] },
  { encoding: "UTF-32BE", mark: [0, 0, 0xfe, 0xff] },
  { encoding: "UTF-16LE", mark: [0xff, 0xfe] },
  { encoding: "UTF-16BE", mark: [0xfe, 0xff] },
  { encoding: "UTF-8", mark: [0xef, 0xbb, 0xbf] },
];

/**
 * Works out how a text file was saved, and decodes it. An EBCDIC file is read in `codepage` if
 * that is an EBCDIC page, since the bytes cannot tell the national pages apart.
 */
export function detectAndDecode(
  name: string,
  bytes: Uint8Array,
  codepage?: string,
): string | Message {
  const marked = BYTE_ORDER_MARKS.find(({ mark }) =>
    mark.every((byte, index) => bytes[index] === byte),
  );
  const encoding = marked?.encoding ?? detectUtf16WithoutBom(bytes) ?? (isUtf8(bytes) && "UTF-8");
  if (encoding) return decodeUnicode(bytes, encoding) ?? brokenEncoding(name, encoding);
  if (!looksEbcdic(bytes)) return decodeBytes(bytes, "windows-1252");
  const page = findCodePage(codepage ?? "cp037");
  const text = decodeBytes(bytes, "isEbcdic" in page && page.isEbcdic ? page.name : "cp037");
  return isBinary(text) ? notText(name) : splitCards(name, text);
}

/** Whether decoded text has more control characters than a stray one or two. */
export function isBinary(text: string): boolean {
  const controls = text.match(/[^\P{Cc}\t\n\f\r\x85]/gu)?.length ?? 0;
  return controls > 2 && controls * 20 > text.length;
}

/** Queries and layouts are mostly ASCII, so in UTF-16 most byte pairs have one zero byte. */
function detectUtf16WithoutBom(bytes: Uint8Array): string | undefined {
  let little = 0;
  let big = 0;
  for (let index = 0; index + 1 < bytes.length; index += 2) {
    if (bytes[index] && !bytes[index + 1]) little++;
    if (!bytes[index] && bytes[index + 1]) big++;
  }
  if (Math.abs(little - big) * 5 <= bytes.length) return undefined;
  return little > big ? "UTF-16LE" : "UTF-16BE";
}

function decodeUnicode(bytes: Uint8Array, encoding: string): string | undefined {
  if (encoding.startsWith("UTF-32")) return decodeBytes(bytes, encoding);
  // A DOS tool ends even a UTF-16 file with a single X'1A'.
  const whole = bytes.length % 2 && bytes.at(-1) === 0x1a ? bytes.subarray(0, -1) : bytes;
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(whole);
  } catch {
    return undefined;
  }
}

function looksEbcdic(bytes: Uint8Array): boolean {
  let lead = 0;
  for (const byte of bytes) {
    if (byte === 0x40) lead++;
    else if (byte === 0x20 || byte === 0xa0 || byte === 0x0a) lead--;
  }
  return lead > 0;
}

/**
 * Splits text into 80-column cards if it has no line ends. A PDS member transferred in binary has
 * none, while a z/OS UNIX file has them.
 */
function splitCards(name: string, text: string): string | Message {
  if (/[\n\x85]/.test(text) || text.length <= CARD_WIDTH) return text;
  const cards = text.match(new RegExp(`.{${CARD_WIDTH}}`, "gs")) ?? [];
  const rest = text.slice(cards.length * CARD_WIDTH);
  if (/[^\p{Cc}]/u.test(rest)) return brokenCards(name, text.length);
  return cards.map((card) => `${card.trimEnd()}\n`).join("");
}
