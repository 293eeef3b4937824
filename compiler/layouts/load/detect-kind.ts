import { isListing } from "../dsect/listing.ts";

export type LayoutKind = "map" | "dsect" | "copybook";

const MAP_TYPE = String.raw`(?:CHAR|HEX|BINARY|SIGNED|PACKED|ZONED|FLOAT)\b`;
const pattern = (...parts: Parameters<typeof String.raw>) => new RegExp(String.raw(...parts), "i");

/**
 * Matches a comment line. A `*` in column 7 is no comment when it is the offset of a map's field.
 */
const COMMENT = pattern`^(?:\s*(?:\*|--|\.\*)|.{6}[*/](?!\s+\d+\s+${MAP_TYPE}))`;

/** What a line of each kind of layout looks like. The most reliable patterns come first. */
const LINE_PATTERNS: readonly (readonly [LayoutKind, RegExp])[] = [
  ["map", pattern`^\s*(?:"[^"]*"|\S+)\s+(?:\d+|\*)\s+\d+\s+${MAP_TYPE}`],
  [
    "map",
    /^\s*(?:(?:TYPE\s+\S+|\S+\s+NULL)\s+WHEN\s|SECTION\s+[\w-]+\s+(?:AT|LENGTH|COUNT|WHEN)\s)/i,
  ],
  ["copybook", /\sPIC(?:TURE)?\s/i],
  ["dsect", /^\S*\s+(?:DSECT(?:\s|$)|(?:DS|DC|EQU)\s+[^\s.]+(?:\s|$)|MACRO\s*$)/i],
  ["map", /^\s*(?:RECORD\s+\w+\s*=|INCLUDE\s|\S+\s+(?:DATE\s*=|BIT\s+[XB]'))/i],
  ["map", pattern`^\s*(?!USAGE\s|\d+\s)\S+\s+${MAP_TYPE}(?![.-])`],
  ["copybook", /^(?:.{6})?\s*(?:\d\d?\s+[\w:(-]*[A-Z]|COPY\s|EXEC\s)/i],
  ["map", /^\s*\S+\s+(?:\d+|\*)\s+\d+(?:\s|$)/],
];

/** Only the start of a line is matched, which limits the patterns' backtracking. */
const MAX_LINE_PREFIX = 200;
const ENOUGH_VOTES = 500;

/** Tells the kinds of layout apart by what most of their lines look like. */
export function detectKind(text: string): LayoutKind | undefined {
  if (isListing(text)) return "dsect";
  const votes = new Map<LayoutKind, number>();
  let leader: LayoutKind | undefined;
  let most = 0;
  for (const line of text.split("\n")) {
    const start = line.slice(0, MAX_LINE_PREFIX).replace(/\s{9,}/g, " ".repeat(8));
    const kind = COMMENT.test(start)
      ? undefined
      : LINE_PATTERNS.find(([, sign]) => sign.test(start))?.[0];
    if (!kind) continue;
    const count = (votes.get(kind) ?? 0) + 1;
    votes.set(kind, count);
    if (count > most) [leader, most] = [kind, count];
    if (most === ENOUGH_VOTES) break;
  }
  return leader;
}

const PLI =
  /^.{0,8}\b(DCL|DECLARE)\s+(\d+\s+)?[\w@#$]+\b|^\s*\d+\s+[\w@#$]+\s*(\([\d:]+\)\s*)?(CHAR(ACTER)?\s*\(|FIXED\s+(DEC|BIN)|(DEC|BIN)\w*\s+FIXED|BIT\s*\(|PIC\s*')/i;
/** The page headings of IBM's, GnuCOBOL's and Micro Focus's compilers. */
const COBOL_LISTING =
  /\bPP 5\d{3}-\w{3} IBM\b|\bLineID\s+PL SL\b|\bPG\/LN\s+A\.\.\.B|^\W?GnuCOBOL \d.*\bPage\b|Micro Focus.*\bPage\s+\d/i;

/** Recognises a PL/I declaration or a COBOL listing, to explain why a file could not be read. */
export function detectUnsupportedKind(text: string): "pli" | "listing" | undefined {
  const lines = text.split("\n", ENOUGH_VOTES).map((line) => line.slice(0, MAX_LINE_PREFIX));
  if (lines.some((line) => COBOL_LISTING.test(line))) return "listing";
  const code = lines.filter((line) => !COMMENT.test(line));
  const isCobol = code.some((line) => /\sPIC(TURE)?\s+[^'\s]|\sDSECT\b/i.test(line));
  return !isCobol && code.some((line) => PLI.test(line)) ? "pli" : undefined;
}
