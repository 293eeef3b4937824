import path from "node:path";
import { spell, type DatasetName } from "../../runtime/core/dataset-name.ts";
import { JobError } from "../../runtime/core/errors.ts";
import type { Places } from "../../runtime/core/run.ts";
import { CATALOG_FILE } from "../../runtime/input/files/catalog.ts";
import { placesOf, targetPath } from "../../runtime/input/files/find.ts";
import { withLookupCache } from "../../runtime/input/files/lookup-cache.ts";
import { isPattern, wouldMatch } from "../../runtime/input/files/patterns.ts";
import { statOf } from "../../runtime/input/files/search.ts";
import { isGzipName, replacingError } from "../../runtime/job/target/file-target.ts";
import { isSameFile, protectedAs } from "../../runtime/job/target/protected-files.ts";
import type { Dictionary } from "../../runtime/stored/dictionary.ts";
import { Diagnostics, type SourceFile, type Span } from "../diagnostics/diagnostic.ts";
import { membersDisagree, overriddenFlag, unknownKey } from "../diagnostics/messages/sources.ts";
import type { Element } from "../layouts/element-types.ts";
import type { Layout } from "../layouts/layout.ts";
import type { Placement } from "../layouts/placement.ts";
import type { CheckOptions } from "../options.ts";
import { shownPath } from "../text/read-text.ts";
import { suggest } from "../text/suggest.ts";
import type { Attributes } from "./attribute-types.ts";
import {
  AttributeResolver,
  storedAttributes,
  storedPage,
  type DeclaredMember,
} from "./attributes.ts";
import { entryOf, entryOfPattern, readCatalog, type Catalog } from "./catalog.ts";
import { arrangeLayout, type UsedNames } from "./choose-file.ts";
import {
  chooseLayout,
  differenceBetween,
  type LayoutContext,
  type Using,
} from "./choose-layout.ts";
import {
  declaredByFlags,
  declaredByLayout,
  FLAG_NAMES,
  marginsOf,
  NO_MARGINS,
  placementOf,
  type Declared,
} from "./declared.ts";
import { layoutOfDictionary } from "./dictionary.ts";
import { declaredRecords, estimateRecords } from "./estimate.ts";
import { hasDictionary, LayoutFiles } from "./layout-files.ts";
import {
  canFindRecords,
  filesWithin,
  findData,
  type DataFile,
  type EarlierOutput,
  type LoadedLayout,
  type Member,
} from "./member.ts";
import { diagnoseFiles, type FileDiagnosis } from "./misreading.ts";
import { nulPaddingIn } from "./sampled-text.ts";

export interface SourceRequest {
  readonly names: readonly Pick<Member, "name" | "span">[];
  readonly using?: Using;
  /** True if the statement names no field, and so needs no layout. */
  readonly isFieldless?: boolean;
  /** The field names in use. They select a file (FD) when the layout is a whole COBOL program. */
  readonly usedNames?: () => UsedNames;
  readonly span: Span;
}

export interface ResolvedSource extends LoadedLayout {
  readonly attributes: Attributes;
  /** The key field declared for each of the source's data sets. */
  readonly keys: readonly (string | undefined)[];
  /** What the sample of each of its files shows. */
  readonly diagnoses: readonly FileDiagnosis[];
  /** Whether this element holds text padded with X'00' in any sampled record. */
  isNulPadded(element: Element): boolean;
  /** About how many records it has: by the attribute `records`, or else by its files' sizes. */
  estimatedRecords(): number | undefined;
}

/** What a statement writes to its target. */
export type Created =
  | { readonly kind: "copy"; readonly source: ResolvedSource }
  | { readonly kind: "records"; readonly dictionary: Dictionary; readonly selfDefining: boolean }
  | { readonly kind: "text" };

/** Finds the layout and attributes of each source of a query. Call it in statement order. */
export class SourceResolver {
  private readonly diagnostics: Diagnostics;
  private readonly places: Places;
  private readonly catalog: Catalog;
  private readonly flags: Declared;
  /** Whether the catalog and the flags are free of errors. If not, no source is resolved. */
  private readonly isConfigValid: boolean;
  private readonly layouts: LayoutContext;
  private readonly recordLines = new Map<Layout, Declared | undefined>();
  private readonly earlier = new Map<string, EarlierOutput>();
  private readonly dataFiles = new Set<string>();
  /** The catalog entries of the data sets so far, kept to warn of flags that they all override. */
  private readonly entries: Declared[] = [];

  constructor(options: CheckOptions, diagnostics: Diagnostics) {
    const errorsBefore = diagnostics.errorCount;
    this.diagnostics = diagnostics;
    this.places = placesOf(options);
    const { root } = this.places;
    this.catalog = readCatalog(root, diagnostics);
    this.flags = declaredByFlags(options, diagnostics);
    this.isConfigValid = diagnostics.errorCount === errorsBefore;
    const bound = Object.entries(options.layout ?? {});
    const bindings = new Map(bound.map(([name, file]) => [name.toUpperCase(), file]));
    this.layouts = {
      root,
      bindings,
      files: new LayoutFiles(this.places, diagnostics),
      diagnostics,
    };
  }

  resolve({ names, using, isFieldless, usedNames }: SourceRequest): ResolvedSource | undefined {
    const { diagnostics } = this;
    const errorsBefore = diagnostics.errorCount;
    const hasErrors = () => !this.isConfigValid || diagnostics.errorCount > errorsBefore;
    const found = hasErrors()
      ? []
      : withLookupCache(() => names.map((name) => this.memberOf(name)));
    const isOptional = isFieldless && found.every((member) => canFindRecords(member, this.flags));
    const loaded = hasErrors() ? undefined : chooseLayout(found, using, this.layouts, isOptional);
    const recordLine = loaded && this.recordLineOf(loaded.layout);
    if (!recordLine) return undefined;

    const members = found.map((member) => {
      const { entry, earlier, files } = member;
      const declared = { ...recordLine, ...this.flags, ...entry, ...earlier?.declared };
      return { ...member, declared, files: filesWithin(files, marginsOf(declared)) };
    });
    const { dictionary } = loaded;
    const layout = this.layoutOf(members, loaded, usedNames);
    if (!layout) return undefined;
    if (!dictionary)
      this.entries.push(...found.filter((one) => !one.earlier).map((one) => one.entry));
    const reading = dictionary
      ? storedAttributes(members, layout)
      : new AttributeResolver(members, layout, diagnostics).resolve();
    if (!reading || hasErrors()) return undefined;
    const records = declaredRecords(members);
    const hasPattern = members.some(
      ({ name, patterns }) => patterns.length > 0 || isPattern(name.name),
    );
    const attributes = {
      ...reading,
      ...(records !== undefined && { records }),
      ...(hasPattern && { hasPattern }),
    };
    const place = (placement: Placement) => this.tryPlacing(loaded, placement, members, usedNames);
    const source = { layout, attributes, place, root: this.places.root, layoutFile: loaded.file };
    const diagnoses = dictionary ? [] : diagnoseFiles(members, source, diagnostics);
    const keys = members.map((member) => this.keyOf(member, layout, using));
    return {
      layout,
      dictionary,
      asWritten: loaded.asWritten ?? loaded.layout,
      attributes,
      keys,
      diagnoses,
      isNulPadded: nulPaddingIn(members, { layout, dictionary }, attributes),
      estimatedRecords: () => estimateRecords(members, attributes),
    };
  }

  /** Makes a target known to the statements that follow. */
  created(target: DatasetName, what: Created): void {
    this.earlier.set(this.identityOf(target), earlierOutputOf(spell(target), what));
  }

  /**
   * Returns the extension, such as `.csv`, of a target's file, ignoring any `.gz`. If the file
   * cannot be determined, the target's name is used.
   */
  targetExtension(target: DatasetName): string | undefined {
    const file = this.fileOf(target) ?? spell(target);
    return path.extname(isGzipName(file) ? file.slice(0, -3) : file) || undefined;
  }

  /**
   * Returns an error if writing a target would replace a protected file, such as the query or a
   * layout. All sources must have been resolved first.
   */
  refusalOf(target: DatasetName, query: SourceFile): JobError | undefined {
    const file = this.fileOf(target);
    if (file === undefined || file === "-") return undefined;
    const isLayout = [...this.layouts.files.opened].some(
      (layout) => isSameFile(file, layout) && !hasDictionary(layout),
    );
    const what = isSameFile(file, query.name)
      ? "the query"
      : isLayout
        ? "a layout"
        : protectedAs(file, this.places.root, query.text);
    return what === undefined ? undefined : replacingError(target, file, what);
  }

  /** The paths of the catalog, and of the layouts and data files of the sources so far. */
  get files(): string[] {
    const catalog = path.join(this.places.root, CATALOG_FILE);
    return [catalog, ...this.layouts.files.opened, ...this.dataFiles];
  }

  /** Warns about each flag that the catalog overrides for every data set. */
  finish(): void {
    for (const name of FLAG_NAMES) {
      const flag = this.flags[name];
      const overrides = (entry: Declared) => (entry[name] ?? flag) !== flag;
      if (flag !== undefined && this.entries.length > 0 && this.entries.every(overrides)) {
        this.diagnostics.report(overriddenFlag(name));
      }
    }
  }

  private memberOf({ name, span }: SourceRequest["names"][number]): Member {
    const earlier = this.earlier.size > 0 ? this.earlier.get(this.identityOf(name)) : undefined;
    const member = { name, label: spell(name), span, entry: entryOf(this.catalog, name) };
    if (earlier) return { ...member, earlier, files: [], patterns: [] };
    const found = { ...member, ...findData({ name, span }, this.places, this.diagnostics) };
    for (const file of found.files) this.dataFiles.add(file.path);
    return found.patterns.length > 0 ? this.withMatches(found) : found;
  }

  /** Adds what the catalog and the earlier statements say of the files that a pattern matches. */
  private withMatches(member: Member): Member {
    const { catalog, places, diagnostics } = this;
    const entry = entryOfPattern(catalog, places.root, member, diagnostics);
    const made = [...this.earlier].filter(([file]) =>
      member.patterns.some((pattern) => path.isAbsolute(file) && wouldMatch(pattern, file)),
    );
    if (made.length === 0) return { ...member, entry };
    const [[file, earlier]] = made;
    const other = made.find(([, output]) => !isSameOutput(earlier, output));
    if (other) {
      const [one, another] = [file, other[0]].map((each) => shownPath(each));
      diagnostics.report(membersDisagree("layout", one, `${another} differ`), member.span);
    }
    const stays = ({ path: file }: DataFile) =>
      !this.earlier.has(path.resolve(file)) && statOf(file) !== undefined;
    const files = member.files.filter(stays);
    return { ...member, entry, files, earlier: files.length === 0 ? earlier : undefined };
  }

  /** Places the layout's fields, and narrows a whole COBOL program to the data sets' file (FD). */
  private layoutOf(
    members: readonly DeclaredMember[],
    loaded: LoadedLayout,
    names?: () => UsedNames,
  ) {
    const [first = members[0], ...rest] = members.filter(({ declared }) => declared.fd);
    const { label, span, declared } = first;
    const other = rest.find((member) => member.declared.fd !== declared.fd);
    if (other && loaded.layout.files) {
      const [one, another] = [first, other].map((each) => `${each.label} has ${each.declared.fd}`);
      this.diagnostics.report(membersDisagree("fd", one, another), other.span);
    }
    const request = { fd: declared.fd, names, label, span };
    return arrangeLayout(loaded, placementOf(declared), request, this.layouts);
  }

  /** The layout as other attributes would place it. Nothing is reported, since it is only a trial. */
  private tryPlacing(
    loaded: LoadedLayout,
    placement: Placement,
    members: readonly DeclaredMember[],
    usedNames?: () => UsedNames,
  ): Layout | undefined {
    const diagnostics = new Diagnostics();
    const files = new LayoutFiles(this.places, diagnostics);
    const [{ label, declared }] = members;
    const request = { fd: declared.fd, names: usedNames, label };
    return arrangeLayout(loaded, placement, request, { ...this.layouts, files, diagnostics });
  }

  private recordLineOf(layout: Layout): Declared | undefined {
    if (!this.recordLines.has(layout)) {
      const errorsBefore = this.diagnostics.errorCount;
      const declared = declaredByLayout(layout, this.diagnostics);
      this.recordLines.set(
        layout,
        this.diagnostics.errorCount > errorsBefore ? undefined : declared,
      );
    }
    return this.recordLines.get(layout);
  }

  private keyOf({ declared: { key }, entry }: DeclaredMember, layout: Layout, using?: Using) {
    if (!key || layout.fields.length === 0) return undefined;
    const name = key.text.toUpperCase();
    const names = layout.fields.map((field) => field.name);
    // The catalog's key may be a field of a different layout from the one that USING names.
    const mayLackIt = using?.kind === "name" && key === entry.key;
    if (
      !mayLackIt &&
      !names.some((one) => `.${name}`.endsWith(`.${one}`) || name.startsWith(`${one}(`))
    ) {
      this.diagnostics.report(unknownKey(name, layout.name, suggest(name, names)), key.span);
    }
    return name;
  }

  /** Returns a string that is equal for two names of the same file. */
  private identityOf(name: DatasetName): string {
    const file = this.fileOf(name);
    return file === undefined || file === "-" ? spell(name) : path.resolve(file);
  }

  private fileOf(name: DatasetName): string | undefined {
    try {
      return targetPath(name, this.places, (file) => protectedAs(file, this.places.root));
    } catch (cause) {
      if (cause instanceof JobError) return undefined;
      throw cause;
    }
  }
}

function isSameOutput(one: EarlierOutput, other: EarlierOutput): boolean {
  if (FLAG_NAMES.some((name) => one.declared[name] !== other.declared[name])) return false;
  if (!one.loaded || !other.loaded) return one.loaded === other.loaded;
  return differenceBetween(one.loaded, other.loaded) === undefined;
}

/** A copy inherits neither margins nor `key`: it has only the records, and may have been sorted. */
function earlierOutputOf(name: string, what: Created): EarlierOutput {
  if (what.kind === "text") return { declared: {} };
  if (what.kind === "copy") {
    const { layout, dictionary, asWritten, attributes } = what.source;
    const { recfm, lrecl, page: codepage, odo, float, nuls, level01, prefixBytes } = attributes;
    const declared = { recfm, lrecl, codepage, odo, float, nuls, level01, ...NO_MARGINS };
    return {
      loaded: { layout, dictionary, asWritten },
      declared: { ...declared, "prefix-bytes": prefixBytes },
    };
  }
  const layout = layoutOfDictionary(name, what.dictionary);
  if (typeof layout === "string") return { declared: {} };
  const dictionary = what.selfDefining ? what.dictionary : undefined;
  const codepage = storedPage(layout.fields);
  return {
    loaded: { layout, dictionary },
    declared: { recfm: "FB", lrecl: layout.length, codepage, "prefix-bytes": 0, ...NO_MARGINS },
  };
}
