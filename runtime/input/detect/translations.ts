// Detects binary data that was translated as text.

import type { Sample } from "../../core/reader.ts";
import { CP037_OF_LATIN_1 } from "../files/cp037.ts";
import { judgeText } from "../text/encodings.ts";
import { bestFramings } from "./framings.ts";
import type { Framing } from "./records.ts";
import { tryReading } from "./trial.ts";

/** The EBCDIC byte for each character of Latin-1, by the POSIX table that `dd` has. */
const FROM_DD =
  "00010203372d2e2f1605250b0c0d0e0f101112133c3d322618193f271c1d1e1f" +
  "405a7f7b5b6c507d4d5d5c4e6b604b61f0f1f2f3f4f5f6f7f8f97a5e4c7e6e6f" +
  "7cc1c2c3c4c5c6c7c8c9d1d2d3d4d5d6d7d8d9e2e3e4e5e6e7e8e9ade0bd9a6d" +
  "79818283848586878889919293949596979899a2a3a4a5a6a7a8a9c04fd05f07" +
  "202122232415061728292a2b2c090a1b30311a333435360838393a3b04143ee1" +
  "4142434445464748495152535455565758596263646566676869707172737475" +
  "767778808a8b8c8d8e8f906a9b9c9d9e9fa0aaabac4aaeafb0b1b2b3b4b5b6b7" +
  "b8b9babbbca1bebfcacbcccdcecfdadbdcdddedfeaebecedeeeffafbfcfdfeff";

/** Each of these translations turns every byte into one character, and so can be undone. */
const TRANSLATIONS = [
  { table: FROM_DD, encoding: "latin1", undo: "dd conv=ebcdic" },
  { table: CP037_OF_LATIN_1, encoding: "latin1", undo: "iconv -f ISO-8859-1 -t IBM037" },
  { table: CP037_OF_LATIN_1, encoding: "utf8", undo: "iconv -f UTF-8 -t IBM037" },
] as const;

/** Suggests undoing a translation of all the file's bytes as text, if that makes the file fit. */
export function undoTranslation(sample: Sample, framing: Framing): string | undefined {
  const hasPacked = framing.probes?.some(([kind]) => kind === "packed");
  if (!hasPacked || judgeText(sample.bytes) === "ebcdic") return undefined;
  if (tryReading(sample, framing) === "fits") return undefined;
  const found = TRANSLATIONS.find(({ table, encoding }) => {
    const original = translate(sample, Buffer.from(table, "hex"), encoding);
    const [recfm] = original ? bestFramings(original, framing) : [];
    if (!original || !recfm || recfm === "TEXT") return false;
    return tryReading(original, { ...framing, recfm, isEbcdic: true }) === "fits";
  });
  return (
    found &&
    "its packed fields were translated to ASCII with the text: " +
      `undo that with \`${found.undo} < FILE > NEW\`, and compile for the new file`
  );
}

function translate(sample: Sample, table: Buffer, encoding: BufferEncoding): Sample | undefined {
  const isWhole = sample.size === sample.bytes.length;
  // A sample may end within a character.
  const text = Buffer.from(sample.bytes)
    .toString(encoding)
    .slice(0, isWhole ? undefined : -1);
  if (/[^\0-\xff]/.test(text)) return undefined;
  const bytes = Buffer.from(text, "latin1").map((byte) => table[byte]);
  return { bytes, size: encoding === "latin1" ? sample.size : isWhole ? bytes.length : undefined };
}
