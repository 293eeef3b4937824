import type { SourceFile } from "../../diagnostics/diagnostic.ts";
import type { Declarations } from "../layout.ts";
import type { Library } from "../parsing/library.ts";
import { parseEntries } from "./entries/parse.ts";
import { needsDecimalComma } from "./entries/picture.ts";
import { preprocess } from "./preprocess/copy.ts";
import { allocateRecords } from "./records/allocate.ts";
import { buildRecords, assignStorage } from "./records/tree.ts";

export function readCopybook(file: SourceFile, library: Library): Declarations | undefined {
  const { diagnostics } = library;
  const source = preprocess(file, library);
  if (!source) return undefined;
  const { tokens } = source;
  // DECIMAL-POINT IS COMMA is declared in the program, so in a copybook only the pictures show it.
  const decimalComma =
    source.decimalComma ||
    tokens.some(
      (token, index) =>
        /^(PIC|PICTURE|IS)$/.test(tokens[index - 1]?.text) && needsDecimalComma(token.text),
    );
  const records = buildRecords(parseEntries({ tokens, decimalComma }, diagnostics), diagnostics);
  assignStorage(records, decimalComma, diagnostics);
  return allocateRecords(records, library.placement.level01, diagnostics);
}
