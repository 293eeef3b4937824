import fs from "node:fs";
import path from "node:path";
import { PROJECT } from "../support/index.js";

const FENCED = /^```(\w*)\n([^]*?)^```$/gm;

/** Every page of the manual, by its path in the project. */
export const PAGES = [
  "README.md",
  "examples/README.md",
  ...fs
    .readdirSync(path.join(PROJECT, "docs"), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => path.join("docs", name)),
];

export function read(file) {
  return fs.readFileSync(path.resolve(PROJECT, file), "utf8");
}

export function proseOf(page) {
  return read(page).replace(FENCED, "");
}

export function blocksOf(page) {
  return Array.from(read(page).matchAll(FENCED), ([, language, text]) => ({ language, text }));
}

/** The first fenced block of a page that has this text in it. */
export function blockWith(page, part) {
  const block = blocksOf(page).find(({ text }) => text.includes(part));
  if (!block) throw new Error(`${page} has no example with ${part}`);
  return block.text;
}

/** The rows of all the tables on a page. Each is an object, keyed by its table's headings. */
export function rowsOf(page) {
  const cellsOf = (line) =>
    line
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim().replaceAll("\\|", "|"));
  return (proseOf(page).match(/(^\|.*\n)+/gm) ?? []).flatMap((table) => {
    const [headings, , ...rows] = table.trimEnd().split("\n").map(cellsOf);
    return rows.map((cells) => Object.fromEntries(cells.map((cell, at) => [headings[at], cell])));
  });
}
