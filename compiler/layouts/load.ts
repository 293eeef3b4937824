import path from "node:path";
import type { Places } from "../../runtime/run.ts";
import type { Diagnostics, SourceFile, Span } from "../diagnostics/diagnostic.ts";
import {
  compilerListing,
  noFields,
  notALayout,
  pliDeclaration,
} from "../diagnostics/messages/layouts.ts";
import { readCopybook } from "./copybook/read.ts";
import { detectKind, foreignKind } from "./detect.ts";
import { readDsect } from "./dsect/read.ts";
import type { Declarations, Layout } from "./layout.ts";
import { Library } from "./library.ts";
import { readMap } from "./map/read.ts";

export interface LoadContext {
  readonly diagnostics: Diagnostics;
  readonly places: Places;
  /** The place that names the layout. */
  readonly from?: Span;
  /** Gets the path of each file that is read. */
  readonly opened?: Set<string>;
}

/** Reads a copybook, map or DSECT. Gives nothing if it has reported an error. */
export function loadLayout(file: string, context: LoadContext): Layout | undefined {
  const library = new Library(context.places.root, context.diagnostics);
  const declared = library.open(file, context.from, (source) => readLayout(source, library));
  for (const opened of library.paths) context.opened?.add(opened);
  if (!declared) return undefined;
  return { name: path.basename(file), attributes: new Map(), countsHeader: false, ...declared };
}

function readLayout(file: SourceFile, library: Library): Declarations | undefined {
  const { diagnostics } = library;
  const errorsBefore = diagnostics.errorCount;
  const reportedBefore = diagnostics.all.length;
  const declared = readByKind(file, library);
  const hasErrors = diagnostics.errorCount > errorsBefore;
  if (!hasErrors && declared?.fields.length) return declared;
  const start = { file, start: 0, end: 0 };
  const foreign = foreignKind(file.text);
  if (foreign) {
    // Its lines' errors would only hide what is wrong.
    diagnostics.retract(reportedBefore);
    diagnostics.report((foreign === "pli" ? pliDeclaration : compilerListing)(file.name), start);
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
