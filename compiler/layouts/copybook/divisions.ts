import { keyword, type Token } from "../cursor.ts";

export interface DataEntries {
  readonly tokens: readonly Token[];
  /** DECIMAL-POINT IS COMMA. */
  readonly decimalComma: boolean;
}

/** Sentences among data entries that say nothing about storage. */
export const IDLE_SENTENCES = new Set([
  ..."FD SD FILE WORKING-STORAGE LOCAL-STORAGE LINKAGE".split(" "),
  ..."SPECIAL-NAMES DECIMAL-POINT CURRENCY".split(" "),
]);

/** What a sentence can start with, other than a level number. */
export const STATEMENT_WORDS = new Set([...IDLE_SENTENCES, "COPY", "REPLACE", "EXEC"]);

/**
 * A copybook is all data entries. Of a whole program, they are those of the FILE SECTION, or
 * without any there, those of the whole DATA DIVISION.
 */
export function dataEntries(tokens: readonly Token[]): DataEntries {
  const find = (first: RegExp, second: string, from = 0) => {
    for (let index = from; index + 1 < tokens.length; index++) {
      if (keyword(tokens[index + 1]) === second && first.test(keyword(tokens[index]))) return index;
    }
    return undefined;
  };
  const header = find(/^DATA$/, "DIVISION");
  const isProgram = find(/^ID(ENTIFICATION)?$/, "DIVISION") !== undefined;
  const start = header === undefined ? (isProgram ? tokens.length : 0) : header + 2;
  const end = Math.min(
    find(/^PROCEDURE$/, "DIVISION", start) ?? tokens.length,
    find(/^(SCREEN|REPORT|COMMUNICATION)$/, "SECTION", start) ?? tokens.length,
  );
  const storage = find(/^(WORKING-STORAGE|LOCAL-STORAGE|LINKAGE)$/, "SECTION", start) ?? end;
  const hasFiles = tokens.slice(start, storage).some((token) => /^[FS]D$/.test(keyword(token)));
  return {
    tokens: tokens.slice(start, hasFiles ? storage : end),
    decimalComma: tokens.some((token) => keyword(token) === "DECIMAL-POINT"),
  };
}
