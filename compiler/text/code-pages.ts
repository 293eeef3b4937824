import { createRequire } from "node:module";
import type Iconv from "iconv-lite";
import type { Message } from "../diagnostics/diagnostic.ts";
import { doubleBytePage, unicodePage, unknownCodePage } from "../diagnostics/messages/text.ts";
import type { CodePage } from "./code-page.ts";
import { EBCDIC_CONTROLS, EBCDIC_GRAPHICS } from "./ebcdic-tables.ts";

/** IBM's double-byte and mixed pages that iconv-lite does not know. */
const DOUBLE_BYTE =
  /^cp(300|83[457]|93[03579]|94[23]|1364|1371|1388|139[09]|4396|5026|5035|16684)$/;
const UNICODE = /^(utf|ucs|cesu|unicode|cp(120[0-8]|65001)$)/;
const ALL_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => byte);

const pages = new Map<string, CodePage>();
let iconv: typeof Iconv | undefined;

/**
 * Finds a code page by any of its usual spellings, or returns a message that says why it cannot.
 */
export function findCodePage(name: string): CodePage | Message {
  const spelling = name.toLowerCase().replace(/:\d{4}$|[^0-9a-z]/g, "");
  const ibmSpelling = asIbmSpelling(spelling);
  const codec = findCodec(spelling) ?? findCodec(ibmSpelling);
  if (codec?.type === "_sbcs") return pageOf(codec.key);
  if (codec?.type === "_dbcs" || DOUBLE_BYTE.test(ibmSpelling)) return doubleBytePage(name);
  if (UNICODE.test(ibmSpelling)) return unicodePage(name);
  return unknownCodePage(name, Object.keys(EBCDIC_GRAPHICS));
}

/** Decodes bytes in a page that is known to exist. */
export function decodeBytes(bytes: Uint8Array, pageName: string): string {
  return loadIconv().decode(bytes, pageName, { stripBOM: false });
}

/** `IBM-037`, `CCSID 37` and `37` are all `cp037`. */
function asIbmSpelling(spelling: string): string {
  if (spelling === "ebcdic") return "cp037";
  const number = /^(?:x|cs|ebcdic)?(?:cp|ibm|ccsid)?(\d{1,5})$/.exec(spelling)?.[1];
  return number ? `cp${String(Number(number)).padStart(3, "0")}` : spelling;
}

/** Follows aliases without building the codec, which for a double-byte page is slow. */
function findCodec(key: string): { key: string; type: string } | undefined {
  const entry = loadIconv().encodings?.[key];
  if (typeof entry === "string") return findCodec(entry);
  return typeof entry === "object" ? { key, type: entry.type } : undefined;
}

function pageOf(key: string): CodePage {
  const known = pages.get(key);
  if (known) return known;
  const characters = decodeBytes(ALL_BYTES, key);
  // Literals are Unicode-normalised, which turns cp875's Greek colon into a middle dot. So a
  // character is also looked up by its normal form.
  const normalForms = Array.from(characters, (character) => character.normalize());
  const page: CodePage = {
    name: key.replace(/^windows/, "windows-").replace(/^iso8859/, "iso-8859-"),
    isEbcdic: key in EBCDIC_GRAPHICS,
    blank: characters.indexOf(" "),
    characters,
    byteOf(character) {
      const exact = characters.indexOf(character);
      const byte = exact < 0 ? normalForms.indexOf(character) : exact;
      return byte < 0 || character.length !== 1 || character === "\ufffd" ? undefined : byte;
    },
  };
  pages.set(key, page);
  return page;
}

/** Loads iconv-lite on first use, and registers the EBCDIC pages with it. */
function loadIconv(): typeof Iconv {
  if (iconv) return iconv;
  iconv = createRequire(import.meta.url)("iconv-lite") as typeof Iconv;
  // iconv-lite fills `encodings` only when a codec is first requested.
  iconv.getCodec("ascii");
  for (const [name, graphics] of Object.entries(EBCDIC_GRAPHICS)) {
    const chars = [...EBCDIC_CONTROLS, ...graphics].join("");
    if (iconv.encodings) iconv.encodings[name] = { type: "_sbcs", chars };
  }
  return iconv;
}
