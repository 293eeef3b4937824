import path from "node:path";
import type { Places } from "../../../runtime/core/run.ts";
import type { Diagnostics, SourceFile, Span } from "../../diagnostics/diagnostic.ts";
import {
  compilerListing,
  noFields,
  notALayout,
  pliDeclaration,
} from "../../diagnostics/messages/layouts.ts";
import { readCopybook } from "../copybook/read.ts";
import { readDsect } from "../dsect/read.ts";
import type { Declarations, Layout } from "../layout.ts";
import { readMap } from "../map/read.ts";
import { Library } from "../parsing/library.ts";
import { AS_WRITTEN, behindPrefix, type FilePlacement } from "../placement.ts";
import { detectKind, detectUnsupportedKind } from "./detect-kind.ts";

export interface LoadContext {
  readonly diagnostics: Diagnostics;
  readonly places: Places;
  /** Where the layout was named. An error in opening it points here. */
  readonly from?: Span;
  /** The path of each file that is read is added to this set. */
  readonly opened?: Set<string>;
  readonly placement?: FilePlacement;
}

/** Reads a copybook, map or DSECT. Returns undefined if it has reported an error. */
export function loadLayout(file: string, context: LoadContext): Layout | undefined {
  const { placement = AS_WRITTEN } = context;
  const library = new Library(context.places.root, context.diagnostics, placement);
  const declared = library.open(file, context.from, (source) => readLayout(source, library));
  for (const opened of library.paths) context.opened?.add(opened);
  if (!declared) return undefined;
  const defaults = { name: path.basename(file), attributes: new Map(), countsHeader: false };
  return behindPrefix({ ...defaults, ...declared }, placement.prefixBytes);
}

function readLayout(file: SourceFile, library: Library): Declarations | undefined {
  const { diagnostics } = library;
  const errorsBefore = diagnostics.errorCount;
  const reportedBefore = diagnostics.all.length;
  const declared = readByKind(file, library);
  const hasErrors = diagnostics.errorCount > errorsBefore;
  if (!hasErrors && declared?.fields.length) return declared;
  const start = { file, start: 0, end: 0 };
  const unsupported = detectUnsupportedKind(file.text);
  if (unsupported) {
    // The errors for single lines would hide the real problem, which is the kind of file.
    diagnostics.retract(reportedBefore);
    diagnostics.report(
      (unsupported === "pli" ? pliDeclaration : compilerListing)(file.name),
      start,
    );
  } else if (!hasErrors) {
    diagnostics.report((declared || !file.text.trim() ? noFields : notALayout)(file.name), start);
  }
  return undefined;
}

function readByKind(file: SourceFile, library: Library): Declarations | undefined {
  switch (detectKind(file.text)) {
    case "copybook":
      return readCopybook(file, library);
    case "dsect":
      return readDsect(file, library);
    case "map":
      return readMap(file, library, (included) => readLayout(included, library));
    case undefined:
      return undefined;
  }
}
