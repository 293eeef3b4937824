import path from "node:path";
import { type DatasetName, spell } from "../../runtime/input/dataset-name.ts";
import { boundPaths } from "../../runtime/input/find.ts";
import {
  DATA_EXTENSIONS,
  findUnder,
  inside,
  LAYOUT_EXTENSIONS,
  statOf,
  walk,
} from "../../runtime/input/under.ts";
import type { Places } from "../../runtime/run.ts";
import type { Diagnostics, Span } from "../diagnostics/diagnostic.ts";
import { layoutTie } from "../diagnostics/messages/layouts.ts";
import { findLayout, layoutName } from "../layouts/find-layout.ts";
import { loadLayout } from "../layouts/load.ts";
import { readEmbedded } from "./embedded.ts";
import {
  type Described,
  isSelfDefining,
  type Member,
  reportingFaults,
  trySample,
} from "./member.ts";

/** Finds layout files and reads each once. What it does not give, it has reported. */
export class LayoutFiles {
  /** The path of each file that has been read, members included. */
  readonly opened = new Set<string>();
  private readonly places: Places;
  private readonly diagnostics: Diagnostics;
  private readonly loaded = new Map<string, Described | undefined>();

  constructor(places: Places, diagnostics: Diagnostics) {
    this.places = places;
    this.diagnostics = diagnostics;
  }

  /** A copybook, map or DSECT, or a self-defining file for its dictionary. */
  at(file: string, from?: Span): Described | undefined {
    const key = path.resolve(file);
    if (!this.loaded.has(key)) this.loaded.set(key, this.load(file, from));
    return this.loaded.get(key);
  }

  /** The layout of a USING clause. `data` are the source's own files, which cannot be it. */
  named(name: DatasetName, data: readonly string[], from?: Span): Described | undefined {
    const bound = reportingFaults(() => boundPaths(name, this.places), this.diagnostics, from);
    if (!bound) return undefined;
    const files = name.kind === "path" ? [] : bound.filter(notAmong(data));
    if (files.length > 0) return this.theOnly(spell(name), files, from);
    const found = findLayout([name], [this.places.root], data[0] && path.resolve(data[0]));
    if (typeof found === "string") return this.at(found, from);
    this.diagnostics.report(found, from);
    return undefined;
  }

  /** The value of `--layout` or of the catalog's `layout`: a path from `folder`, or else a name. */
  given(text: string, folder: string, data: readonly string[], from?: Span): Described | undefined {
    const file = inside(folder, text);
    const name = layoutName(text);
    // A data set and its layout often share a name, and then the name alone means the layout.
    const isData = !notAmong(data)(file) && !hasDictionary(file);
    const isPath = name.kind === "path" || (!isData && statOf(file)?.isDirectory() === false);
    return isPath ? this.at(file, from) : this.named(name, data, from);
  }

  /** The layout files with a member's name: beside its data, or else where its data would be. */
  beside({ name, files }: Member): string[] {
    const data = files.map((file) => file.path).filter((file) => file !== "-");
    const isLayout = notAmong(data);
    for (const file of data) {
      for (const stem of stemsOf(path.basename(file))) {
        const found = walk(path.dirname(file), [stem], LAYOUT_EXTENSIONS).filter(isLayout);
        if (found.length > 0) return found;
      }
    }
    if (name.kind === "path") return [];
    const mayBeData = new Set(findUnder(this.places.root, name, DATA_EXTENSIONS));
    const accepts = (file: string) => isLayout(file) && !mayBeData.has(file);
    return findUnder(this.places.root, name, LAYOUT_EXTENSIONS, accepts);
  }

  theOnly(label: string, files: readonly string[], from?: Span): Described | undefined {
    if (files.length === 1) return this.at(files[0], from);
    this.diagnostics.report(layoutTie(label, files), from);
    return undefined;
  }

  private load(file: string, from?: Span): Described | undefined {
    const { diagnostics, places, opened } = this;
    opened.add(file);
    if (hasDictionary(file)) return readEmbedded(file, diagnostics, from);
    const layout = loadLayout(file, { diagnostics, places, from, opened });
    return layout && { layout };
  }
}

export function hasDictionary(file: string): boolean {
  return isSelfDefining({ path: file, sample: trySample(file) });
}

function notAmong(files: readonly string[]): (file: string) => boolean {
  const resolved = new Set(files.map((file) => path.resolve(file)));
  return (file) => !resolved.has(path.resolve(file));
}

/** `sales.dat.gz`, `sales.dat` and `sales`. Other endings are part of a data set's name. */
function stemsOf(file: string): string[] {
  const extension = path.extname(file);
  return DATA_EXTENSIONS.includes(extension)
    ? [file, ...stemsOf(file.slice(0, -extension.length))]
    : [file];
}
