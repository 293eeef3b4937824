import path from "node:path";
import type { DatasetName } from "../../../runtime/core/dataset-name.ts";
import type { Diagnostics, Message, SourceFile, Span } from "../../diagnostics/diagnostic.ts";
import { includeLoop } from "../../diagnostics/messages/layouts.ts";
import { MAX_FILE_BYTES, readTextFile, shownPath } from "../../text/read-text.ts";
import { findLayout } from "../find-layout.ts";
import { MAX_NESTING, nestedTooDeep, tooMuchText } from "../limits.ts";
import type { FilePlacement } from "../placement.ts";

/**
 * Each file counts as at least this many characters, so that many tiny files reach the limit too.
 */
const MIN_FILE_COST = 256;

/**
 * Opens a layout's file and its COPY and INCLUDE members, within the limits on size and nesting.
 */
export class Library {
  readonly diagnostics: Diagnostics;
  /** It applies to every file that is read. */
  readonly placement: FilePlacement;
  /** True once a limit is passed or a file includes itself. Nothing more is read after that. */
  isAborted = false;
  private readonly root: string;
  private readonly openFiles: string[] = [];
  private readonly found = new Map<string, string | Message>();
  private readonly files = new Map<string, SourceFile | undefined>();
  private budget = MAX_FILE_BYTES;

  constructor(root: string, diagnostics: Diagnostics, placement: FilePlacement) {
    this.root = root;
    this.placement = placement;
    this.diagnostics = diagnostics;
  }

  /** The paths of all the files opened so far. */
  get paths(): Iterable<string> {
    return this.files.keys();
  }

  /**
   * Finds the first of `names` beside the current file or under the root, and calls `read` on it.
   */
  include<T>(names: DatasetName[], from: Span, read: (file: SourceFile) => T): T | undefined {
    if (this.isAborted) return undefined;
    const includer = this.openFiles[this.openFiles.length - 1];
    const key = JSON.stringify([includer, names]);
    const found =
      this.found.get(key) ??
      findLayout(names, [path.dirname(includer), this.root], includer, path.extname(includer));
    if (typeof found !== "string" && !this.found.has(key)) this.diagnostics.report(found, from);
    this.found.set(key, found);
    if (typeof found === "string") return this.open(found, from, read);
    this.charge(MIN_FILE_COST, from);
    return undefined;
  }

  open<T>(file: string, from: Span | undefined, read: (file: SourceFile) => T): T | undefined {
    const absolute = path.resolve(file);
    const earlier = this.openFiles.indexOf(absolute);
    if (earlier >= 0) {
      this.abort(includeLoop([...this.openFiles.slice(earlier), absolute].map(shownPath)), from);
    } else if (this.openFiles.length > MAX_NESTING) this.abort(nestedTooDeep(), from);
    if (!this.files.has(absolute)) {
      this.files.set(absolute, readTextFile(absolute, this.diagnostics, { from }));
    }
    const source = this.files.get(absolute);
    if (!source || !this.charge(Math.max(source.text.length, MIN_FILE_COST), from)) {
      return undefined;
    }
    this.openFiles.push(absolute);
    const result = read(source);
    this.openFiles.pop();
    return result;
  }

  /**
   * Counts characters against the whole layout's size limit. Returns false if reading must stop.
   */
  charge(characters: number, at: Span | undefined): boolean {
    this.budget -= characters;
    if (this.budget < 0) this.abort(tooMuchText(), at);
    return !this.isAborted;
  }

  abort(message: Message, at: Span | undefined): void {
    if (!this.isAborted) this.diagnostics.report(message, at);
    this.isAborted = true;
  }
}
