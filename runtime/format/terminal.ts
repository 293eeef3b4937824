// Some forms keep the data's control characters, which a terminal would obey.

import { shown } from "./alphabet.ts";

/** Whole rows of CSV. A line end between quotes is data. */
export function csvOnTerminal(rows: string): string {
  return rows.replace(/"[^"]*"|[^"\n]+/g, shown);
}

/** Records or other bytes, which may have lines. */
export function binaryOnTerminal(text: string): string {
  return text.split(/\r?\n/).map(shown).join("\n");
}
