import type { SourceFile } from "../diagnostics/diagnostic.ts";

export interface Line {
  readonly text: string;
  /** Its index in the file's text. */
  readonly start: number;
}

const TAB_STOP = 8;

export function linesOf(file: SourceFile): Line[] {
  let next = 0;
  return file.text.split("\n").map((text) => {
    const start = next;
    next += text.length + 1;
    return { text, start };
  });
}

/** The index of the first character past `columns`, with tabs at their usual stops. */
export function indexPast(text: string, columns: number): number {
  let index = 0;
  for (let column = 0; column < columns && index < text.length; index++) {
    column += text[index] === "\t" ? TAB_STOP - (column % TAB_STOP) : 1;
  }
  return index;
}
