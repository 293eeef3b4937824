// Makes output safe for a terminal.

// Some forms keep the data's control characters, which a terminal would obey.

import { shown } from "./alphabet.ts";

/** Makes whole rows of CSV safe to show. A line end between quotes is data, and is replaced. */
export function csvOnTerminal(rows: string): string {
  return rows.replace(/"[^"]*"|[^"\n]+/g, shown);
}

/** Makes records or other bytes safe to show, and keeps their line ends. */
export function binaryOnTerminal(text: string): string {
  return text.split(/\r?\n/).map(shown).join("\n");
}
