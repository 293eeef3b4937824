import type { SourceFile } from "../../diagnostics/diagnostic.ts";

export interface Line {
  readonly text: string;
  /** The index in the file's text at which the line starts. */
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

/** Returns the index of the first character after column `columns`, with tabs expanded. */
export function indexPast(text: string, columns: number): number {
  let index = 0;
  for (let column = 0; column < columns && index < text.length; index++) {
    column += text[index] === "\t" ? TAB_STOP - (column % TAB_STOP) : 1;
  }
  return index;
}
