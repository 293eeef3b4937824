import { reasonOf } from "../../runtime/core/errors.ts";
import { FramingError } from "../../runtime/input/files/errors.ts";
import { sampleFile } from "../../runtime/input/files/sample.ts";
import { decodeHeader, headerLength, type Header } from "../../runtime/stored/format.ts";
import type { Diagnostics, Span } from "../diagnostics/diagnostic.ts";
import { badDictionary } from "../diagnostics/messages/sources.ts";
import { shownPath } from "../text/read-text.ts";
import { layoutOfDictionary } from "./dictionary.ts";
import type { LoadedLayout } from "./member.ts";

/** Reads the layout from the dictionary in a self-defining file's header. */
export function readEmbeddedLayout(
  path: string,
  diagnostics: Diagnostics,
  span?: Span,
): LoadedLayout | undefined {
  const name = shownPath(path);
  try {
    const { dictionary } = headerOf(path);
    const layout = layoutOfDictionary(name, dictionary);
    if (typeof layout !== "string") return { layout, dictionary };
    diagnostics.report(badDictionary(name, layout), span);
  } catch (cause) {
    const hint = cause instanceof FramingError ? cause.hint : undefined;
    diagnostics.report(badDictionary(name, reasonOf(cause), hint), span);
  }
  return undefined;
}

function headerOf(path: string): Header {
  const { bytes } = sampleFile(path);
  const length = headerLength(bytes);
  return decodeHeader(length > bytes.length ? sampleFile(path, 2 * length).bytes : bytes);
}
