import type { SourceFile } from "../../diagnostics/diagnostic.ts";
import type { Declarations } from "../layout.ts";
import type { Library } from "../library.ts";
import { preprocess } from "./copy.ts";
import { parseEntries } from "./parse.ts";
import { needsDecimalComma } from "./picture.ts";
import { placeRecords } from "./place.ts";
import { buildRecords, shapeItems } from "./tree.ts";

export function readCopybook(file: SourceFile, library: Library): Declarations | undefined {
  const { diagnostics } = library;
  const source = preprocess(file, library);
  if (!source) return undefined;
  const { tokens } = source;
  // The clause itself is in the program, so a copybook shows it only in its pictures.
  const decimalComma =
    source.decimalComma ||
    tokens.some(
      (token, index) =>
        /^(PIC|PICTURE|IS)$/.test(tokens[index - 1]?.text) && needsDecimalComma(token.text),
    );
  const records = buildRecords(parseEntries({ tokens, decimalComma }, diagnostics), diagnostics);
  shapeItems(records, decimalComma, diagnostics);
  return placeRecords(records, diagnostics);
}
