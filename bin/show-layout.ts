import path from "node:path";
import { placesOf } from "../runtime/input/files/find.ts";
import { LAYOUT_EXTENSIONS, statOf } from "../runtime/input/files/search.ts";
import type { Diagnostics, Message } from "../compiler/diagnostics/diagnostic.ts";
import { findLayout, layoutName } from "../compiler/layouts/find-layout.ts";
import type { CheckOptions } from "../compiler/options.ts";
import { arrangeLayout } from "../compiler/sources/choose-file.ts";
import { declaredByFlags, declaredByLayout, placementOf } from "../compiler/sources/declared.ts";
import { LayoutFiles } from "../compiler/sources/layout-files.ts";
import { asJson, asTable } from "./layout-listing.ts";

/** The attributes that decide where the fields lie. */
const OF_LAYOUTS = ["prefix-bytes", "level01", "fd"];

/** What `mqflc layout` prints for a path, a name, a built-in layout or an embedded dictionary. */
export function showLayout(
  nameOrPath: string,
  options: CheckOptions & { readonly json?: boolean },
  diagnostics: Diagnostics,
): string | undefined {
  const places = placesOf(options);
  const bound = Object.entries(options.layout ?? {}).find(
    ([name]) => name.toUpperCase() === nameOrPath.toUpperCase(),
  );
  const file = bound?.[1] ?? findFile(nameOrPath, places.root);
  if (typeof file !== "string") {
    diagnostics.report(file);
    return undefined;
  }
  const files = new LayoutFiles(places, diagnostics);
  const loaded = files.at(file);
  if (!loaded) return undefined;
  const attributes = [...loaded.layout.attributes].filter(([name]) => OF_LAYOUTS.includes(name));
  const recordLine = declaredByLayout({ attributes: new Map(attributes) }, diagnostics);
  const declared = { ...recordLine, ...declaredByFlags(options, diagnostics) };
  const request = { fd: declared.fd, label: "the layout" };
  const layout = arrangeLayout(loaded, placementOf(declared), request, { files, diagnostics });
  return layout && (options.json ? asJson(layout) : asTable(layout));
}

/** As in a query, `MY.SALES` means the layout `MY.SALES.cpy`, not the data file beside it. */
function findFile(nameOrPath: string, root: string): string | Message {
  const name = layoutName(nameOrPath);
  const isHere = /[./\\]/.test(nameOrPath) && statOf(nameOrPath)?.isDirectory() === false;
  const isExact = name.kind === "path" || LAYOUT_EXTENSIONS.includes(path.extname(nameOrPath));
  if (isHere && isExact) return nameOrPath;
  return findLayout([name], isHere ? ["."] : [root, "."]);
}
