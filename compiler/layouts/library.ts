import path from "node:path";
import type { DatasetName } from "../../runtime/input/dataset-name.ts";
import type { Diagnostics, Message, SourceFile, Span } from "../diagnostics/diagnostic.ts";
import { includeLoop } from "../diagnostics/messages/layouts.ts";
import { MAX_FILE_BYTES, readTextFile, shownPath } from "../text/read-text.ts";
import { findLayout } from "./find-layout.ts";
import { MAX_NESTING, nestedTooDeep, tooMuchText } from "./limits.ts";

/** So that a swarm of tiny files meets the limit as soon as large ones would. */
const LEAST_COST_OF_A_FILE = 256;

/** The files of one layout: follows COPY and INCLUDE, within the limits. */
export class Library {
  readonly diagnostics: Diagnostics;
  /** Past a limit, or in a loop. Nothing more is read. */
  hasGivenUp = false;
  private readonly root: string;
  private readonly openFiles: string[] = [];
  private readonly found = new Map<string, string | Message>();
  private readonly files = new Map<string, SourceFile | undefined>();
  private budget = MAX_FILE_BYTES;

  constructor(root: string, diagnostics: Diagnostics) {
    this.root = root;
    this.diagnostics = diagnostics;
  }

  /** The paths of all that it has opened. */
  get paths(): Iterable<string> {
    return this.files.keys();
  }

  /** Finds the first of `names` beside the open file or under the root, and has it read. */
  include<T>(names: DatasetName[], from: Span, read: (file: SourceFile) => T): T | undefined {
    if (this.hasGivenUp) return undefined;
    const asker = this.openFiles[this.openFiles.length - 1];
    const key = JSON.stringify([asker, names]);
    const found =
      this.found.get(key) ??
      findLayout(names, [path.dirname(asker), this.root], asker, path.extname(asker));
    if (typeof found !== "string" && !this.found.has(key)) this.diagnostics.report(found, from);
    this.found.set(key, found);
    if (typeof found === "string") return this.open(found, from, read);
    this.spend(LEAST_COST_OF_A_FILE, from);
    return undefined;
  }

  open<T>(file: string, from: Span | undefined, read: (file: SourceFile) => T): T | undefined {
    const absolute = path.resolve(file);
    const earlier = this.openFiles.indexOf(absolute);
    if (earlier >= 0) {
      this.giveUp(includeLoop([...this.openFiles.slice(earlier), absolute].map(shownPath)), from);
    } else if (this.openFiles.length > MAX_NESTING) this.giveUp(nestedTooDeep(), from);
    if (!this.files.has(absolute)) {
      this.files.set(absolute, readTextFile(absolute, this.diagnostics, { from }));
    }
    const source = this.files.get(absolute);
    if (!source || !this.spend(Math.max(source.text.length, LEAST_COST_OF_A_FILE), from)) {
      return undefined;
    }
    this.openFiles.push(absolute);
    const result = read(source);
    this.openFiles.pop();
    return result;
  }

  /** Counts characters against the limit for the whole layout. False once it has given up. */
  spend(characters: number, at: Span | undefined): boolean {
    this.budget -= characters;
    if (this.budget < 0) this.giveUp(tooMuchText(), at);
    return !this.hasGivenUp;
  }

  private giveUp(message: Message, at: Span | undefined): void {
    if (!this.hasGivenUp) this.diagnostics.report(message, at);
    this.hasGivenUp = true;
  }
}
