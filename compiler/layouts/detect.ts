export type LayoutKind = "map" | "dsect" | "copybook";

const COMMENT = /^(?:\s*(?:\*|--|\.\*)|.{6}[*/])/;

/** What a line of each kind looks like, the surest signs first. */
const SIGNS: readonly (readonly [LayoutKind, RegExp])[] = [
  [
    "map",
    /^\s*(?:"[^"]*"|\S+)\s+(?:\d+|\*)\s+\d+\s+(?:CHAR|HEX|BINARY|SIGNED|PACKED|ZONED|FLOAT)\b/i,
  ],
  ["copybook", /\sPIC(?:TURE)?\s/i],
  ["dsect", /^\S*\s+(?:DSECT(?:\s|$)|(?:DS|DC|EQU)\s+[^\s.]+(?:\s|$)|MACRO\s*$)/i],
  ["map", /^\s*(?:RECORD\s+\w+\s*=|INCLUDE\s|\S+\s+DATE\s*=)/i],
  ["copybook", /^(?:.{6})?\s*(?:\d\d?\s+[\w:(-]*[A-Z]|COPY\s)/i],
  ["map", /^\s*\S+\s+(?:\d+|\*)\s+\d+(?:\s|$)/],
];

/** Only the start of a line is looked at, which bounds the patterns' backtracking. */
const LOOKED_AT = 200;
const ENOUGH_VOTES = 500;

/** Tells the kinds of layout apart by what most of their lines look like. */
export function detectKind(text: string): LayoutKind | undefined {
  const votes = new Map<LayoutKind, number>();
  let leader: LayoutKind | undefined;
  let most = 0;
  for (const line of text.split("\n")) {
    const start = line.slice(0, LOOKED_AT).replace(/\s{9,}/g, " ".repeat(8));
    const sign = SIGNS.find(([, pattern]) => pattern.test(start));
    if (!sign || (sign !== SIGNS[0] && COMMENT.test(start) && !/^\w+\s+\*\s+\d/.test(start)))
      continue;
    const count = (votes.get(sign[0]) ?? 0) + 1;
    votes.set(sign[0], count);
    if (count > most) [leader, most] = [sign[0], count];
    if (most === ENOUGH_VOTES) break;
  }
  return leader;
}
