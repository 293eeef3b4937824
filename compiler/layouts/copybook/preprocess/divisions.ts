import { keyword, type Token } from "../../parsing/cursor.ts";

export interface DataEntries {
  readonly tokens: readonly Token[];
  /** Whether the source declares DECIMAL-POINT IS COMMA. */
  readonly decimalComma: boolean;
}

/** The first words of sentences that may stand among data entries but do not affect storage. */
export const IGNORED_SENTENCES = new Set([
  ..."FD SD FILE WORKING-STORAGE LOCAL-STORAGE LINKAGE".split(" "),
  ..."SPECIAL-NAMES DECIMAL-POINT CURRENCY".split(" "),
]);

/** What a sentence can start with, other than a level number. */
export const STATEMENT_WORDS = new Set([...IGNORED_SENTENCES, "COPY", "REPLACE", "EXEC"]);

/**
 * Picks out the data description entries. A copybook has nothing else. From a whole program, it
 * takes the FILE SECTION, or the whole DATA DIVISION if the program declares no files.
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
