import { Misfit, reasonOf } from "../../runtime/input/faults.ts";
import { sampleFile } from "../../runtime/input/sample.ts";
import { decodeHeader, type Header, headerLength } from "../../runtime/stored/format.ts";
import type { Diagnostics, Span } from "../diagnostics/diagnostic.ts";
import { badDictionary } from "../diagnostics/messages/sources.ts";
import { shownPath } from "../text/read-text.ts";
import { layoutOfDictionary } from "./dictionary.ts";
import type { Described } from "./member.ts";

/** The layout that a self-defining file carries. */
export function readEmbedded(
  path: string,
  diagnostics: Diagnostics,
  span?: Span,
): Described | undefined {
  const name = shownPath(path);
  try {
    const { dictionary } = headerOf(path);
    const layout = layoutOfDictionary(name, dictionary);
    if (typeof layout !== "string") return { layout, dictionary };
    diagnostics.report(badDictionary(name, layout), span);
  } catch (cause) {
    const hint = cause instanceof Misfit ? cause.hint : undefined;
    diagnostics.report(badDictionary(name, reasonOf(cause), hint), span);
  }
  return undefined;
}

function headerOf(path: string): Header {
  const { bytes } = sampleFile(path);
  const length = headerLength(bytes);
  return decodeHeader(length > bytes.length ? sampleFile(path, 2 * length).bytes : bytes);
}
