// Writes compiler/text/ebcdic-tables.ts from ICU's uconv.
import { writeFileSync } from "node:fs";
import { icuCharacters, PAGE_NUMBERS } from "./icu.js";

const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
const quote = (text) => JSON.stringify(text).replace(/(?! )[\p{C}\p{Z}\p{M}\ufffd]/gu, escape);
const rows = (text, width) =>
  text.match(new RegExp(`.{${width}}`, "gs")).map((row) => `${quote(row)},`);

const pages = PAGE_NUMBERS.flatMap((number) => [
  `  cp${number}: [`,
  ...rows(icuCharacters(number).slice(64), 64).map((row) => `    ${row}`),
  "  ],",
]);

writeFileSync(
  new URL("../../compiler/text/ebcdic-tables.ts", import.meta.url),
  `// Generated from ICU's uconv by \`node test/text/write-ebcdic-tables.js\`. Do not edit.

/** X'00' to X'3F', which all pages share. */
export const EBCDIC_CONTROLS = [
  ${rows(icuCharacters("037").slice(0, 64), 16).join("\n  ")}
];

/** X'40' to X'FF'. */
// prettier-ignore
export const EBCDIC_GRAPHICS: Readonly<Record<string, readonly string[]>> = {
${pages.join("\n")}
};
`,
);
