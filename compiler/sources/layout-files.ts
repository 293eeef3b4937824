import path from "node:path";
import { type DatasetName, spell } from "../../runtime/core/dataset-name.ts";
import { boundPaths } from "../../runtime/input/files/find.ts";
import {
  DATA_EXTENSIONS,
  findUnder,
  inside,
  LAYOUT_EXTENSIONS,
  statOf,
  walk,
} from "../../runtime/input/files/search.ts";
import type { Places } from "../../runtime/core/run.ts";
import { Diagnostics, type Span } from "../diagnostics/diagnostic.ts";
import { layoutTie } from "../diagnostics/messages/layouts.ts";
import { findLayout, layoutName } from "../layouts/find-layout.ts";
import { loadLayout } from "../layouts/load/load-layout.ts";
import { AS_WRITTEN, type FilePlacement } from "../layouts/placement.ts";
import { readEmbeddedLayout } from "./embedded-layout.ts";
import {
  type LoadedLayout,
  isSelfDefining,
  type Member,
  reportingJobErrors,
  trySample,
} from "./member.ts";

/** Finds layout files and reads each once. A method that returns undefined has reported why. */
export class LayoutFiles {
  /** The path of each file that has been read, including COPY and INCLUDE members. */
  readonly opened = new Set<string>();
  private readonly places: Places;
  private readonly diagnostics: Diagnostics;
  private readonly loaded = new Map<string, LoadedLayout | undefined>();

  constructor(places: Places, diagnostics: Diagnostics) {
    this.places = places;
    this.diagnostics = diagnostics;
  }

  /** Loads a copybook, map or DSECT, or the dictionary of a self-defining file. */
  at(file: string, from?: Span): LoadedLayout | undefined {
    const key = keyOf(file, AS_WRITTEN);
    if (!this.loaded.has(key)) this.loaded.set(key, this.load(file, from));
    return this.loaded.get(key);
  }

  /** The same layout, with its fields where these attributes put them. */
  placed(loaded: LoadedLayout, placement: FilePlacement, from?: Span): LoadedLayout | undefined {
    const { file } = loaded;
    if (file === undefined) return loaded;
    const key = keyOf(file, placement);
    if (!this.loaded.has(key)) {
      // Its warnings were reported when it was read as written.
      const diagnostics = new Diagnostics();
      const layout = loadLayout(file, { diagnostics, places: this.places, from, placement });
      for (const { span, related, ...message } of diagnostics.all) {
        if (message.severity === "error") this.diagnostics.report(message, span, ...related);
      }
      this.loaded.set(key, layout && { layout, file });
    }
    return this.loaded.get(key);
  }

  /**
   * Loads the layout that a USING clause names. `data` lists the source's own data files, so that
   * they are not mistaken for a layout of the same name.
   */
  named(name: DatasetName, data: readonly string[], from?: Span): LoadedLayout | undefined {
    const bound = reportingJobErrors(() => boundPaths(name, this.places), this.diagnostics, from);
    if (!bound) return undefined;
    const files = name.kind === "path" ? [] : bound.filter(notAmong(data));
    if (files.length > 0) return this.loadSingle(spell(name), files, from);
    const found = findLayout([name], [this.places.root], data[0] && path.resolve(data[0]));
    if (typeof found === "string") return this.at(found, from);
    this.diagnostics.report(found, from);
    return undefined;
  }

  /**
   * Loads the layout that `--layout` or the catalog gives, as a path from `folder` or as a name.
   */
  given(
    text: string,
    folder: string,
    data: readonly string[],
    from?: Span,
  ): LoadedLayout | undefined {
    const file = inside(folder, text);
    const name = layoutName(text);
    // A data set and its layout often share a name. The bare name then means the layout.
    const isData = !notAmong(data)(file) && !hasDictionary(file);
    const isPath = name.kind === "path" || (!isData && statOf(file)?.isDirectory() === false);
    return isPath ? this.at(file, from) : this.named(name, data, from);
  }

  /** Finds layout files named like the data set, beside its data or where its data would be. */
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

  loadSingle(label: string, files: readonly string[], from?: Span): LoadedLayout | undefined {
    if (files.length === 1) return this.at(files[0], from);
    this.diagnostics.report(layoutTie(label, files), from);
    return undefined;
  }

  private load(file: string, from?: Span): LoadedLayout | undefined {
    const { diagnostics, places, opened } = this;
    opened.add(file);
    if (hasDictionary(file)) return readEmbeddedLayout(file, diagnostics, from);
    const layout = loadLayout(file, { diagnostics, places, from, opened });
    return layout && { layout, file };
  }
}

export function hasDictionary(file: string): boolean {
  return isSelfDefining({ path: file, sample: trySample(file) });
}

function keyOf(file: string, { level01, prefixBytes, fd }: FilePlacement): string {
  return `${level01} ${prefixBytes} ${fd} ${path.resolve(file)}`;
}

function notAmong(files: readonly string[]): (file: string) => boolean {
  const resolved = new Set(files.map((file) => path.resolve(file)));
  return (file) => !resolved.has(path.resolve(file));
}

/**
 * For `sales.dat.gz`, returns it, `sales.dat` and `sales`. Only data file extensions are removed,
 * since any other suffix is part of the data set's name.
 */
function stemsOf(file: string): string[] {
  const extension = path.extname(file);
  return DATA_EXTENSIONS.includes(extension)
    ? [file, ...stemsOf(file.slice(0, -extension.length))]
    : [file];
}
