import path from "node:path";
import { CATALOG_FILE } from "../../runtime/input/catalog.ts";
import { type DatasetName, spell } from "../../runtime/input/dataset-name.ts";
import { placesOf, targetPath } from "../../runtime/input/find.ts";
import { inOneSnapshot } from "../../runtime/input/snapshot.ts";
import { isGzipName, replacingError } from "../../runtime/job/create.ts";
import { isSameFile, keptAs } from "../../runtime/job/kept-files.ts";
import { JobError } from "../../runtime/job-error.ts";
import type { Places } from "../../runtime/run.ts";
import type { Dictionary } from "../../runtime/stored/dictionary.ts";
import type { Diagnostics, SourceFile, Span } from "../diagnostics/diagnostic.ts";
import { membersDisagree, overriddenFlag, unknownKey } from "../diagnostics/messages/sources.ts";
import type { Attributes } from "../ir/program.ts";
import type { Element, Layout } from "../layouts/layout.ts";
import type { CheckOptions } from "../options.ts";
import { suggest } from "../text/suggest.ts";
import { AttributeSettler, type DeclaredMember, storedAttributes } from "./attributes.ts";
import { type Catalog, entryOf, readCatalog } from "./catalog.ts";
import { chooseFile, type UsedNames } from "./choose-file.ts";
import { chooseLayout, type LayoutContext, type Using } from "./choose-layout.ts";
import { type Declared, declaredByFlags, declaredByLayout, FLAG_NAMES } from "./declared.ts";
import { layoutOfDictionary } from "./dictionary.ts";
import { hasDictionary, LayoutFiles } from "./layout-files.ts";
import { canBeFramed, type Described, type Earlier, findData, type Member } from "./member.ts";
import { nulPaddingIn } from "./sampled-text.ts";

export interface SourceRequest {
  readonly names: readonly Pick<Member, "name" | "span">[];
  readonly using?: Using;
  /** The statement names no field, so it can do without a layout. */
  readonly isFieldless?: boolean;
  /** They choose among the files of a whole program. */
  readonly usedNames?: () => UsedNames;
  readonly span: Span;
}

export interface ResolvedSource extends Described {
  readonly attributes: Attributes;
  /** The key that each name declares. */
  readonly keys: readonly (string | undefined)[];
  /** Whether the sampled records have text there that is padded with X'00'. */
  isNulPadded(element: Element): boolean;
}

/** What a statement writes to its target. */
export type Created =
  | { readonly kind: "copy"; readonly source: ResolvedSource }
  | { readonly kind: "records"; readonly dictionary: Dictionary; readonly selfDefining: boolean }
  | { readonly kind: "text" };

/** Gives each source of a query, in order, its layout and attributes. */
export class SourceResolver {
  private readonly diagnostics: Diagnostics;
  private readonly places: Places;
  private readonly catalog: Catalog;
  private readonly flags: Declared;
  /** Whether the catalog and the flags are free of errors, without which nothing is certain. */
  private readonly isSound: boolean;
  private readonly layouts: LayoutContext;
  private readonly recordLines = new Map<Layout, Declared | undefined>();
  private readonly earlier = new Map<string, Earlier>();
  private readonly dataFiles = new Set<string>();
  /** The catalog entry of every data set so far that the flags could have applied to. */
  private readonly entries: Declared[] = [];

  constructor(options: CheckOptions, diagnostics: Diagnostics) {
    const errorsBefore = diagnostics.errorCount;
    this.diagnostics = diagnostics;
    this.places = placesOf(options);
    const { root } = this.places;
    this.catalog = readCatalog(root, diagnostics);
    this.flags = declaredByFlags(options, diagnostics);
    this.isSound = diagnostics.errorCount === errorsBefore;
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
    const isFaulty = () => !this.isSound || diagnostics.errorCount > errorsBefore;
    const found = isFaulty() ? [] : inOneSnapshot(() => names.map((name) => this.memberOf(name)));
    const isOptional = isFieldless && found.every((member) => canBeFramed(member, this.flags));
    const described = isFaulty() ? undefined : chooseLayout(found, using, this.layouts, isOptional);
    const recordLine = described && this.recordLineOf(described.layout);
    if (!recordLine) return undefined;

    const members = found.map((member) => ({
      ...member,
      declared: { ...recordLine, ...this.flags, ...member.entry, ...member.earlier?.declared },
    }));
    const { dictionary } = described;
    const layout = this.layoutOf(members, described.layout, usedNames);
    if (!layout) return undefined;
    if (!dictionary)
      this.entries.push(...found.filter((one) => !one.earlier).map((one) => one.entry));
    const attributes = dictionary
      ? storedAttributes(members, layout)
      : new AttributeSettler(members, layout, diagnostics).settle();
    if (!attributes || isFaulty()) return undefined;
    const keys = members.map((member) => this.keyOf(member, layout, using));
    return {
      layout,
      dictionary,
      attributes,
      keys,
      isNulPadded: nulPaddingIn(members, { layout, dictionary }, attributes),
    };
  }

  /** Makes a target known to the statements that follow. */
  created(target: DatasetName, what: Created): void {
    this.earlier.set(this.identityOf(target), earlierOf(spell(target), what));
  }

  /** As in `.csv`: of the file that a target stands for here, or else of its name, less any `.gz`. */
  targetExtension(target: DatasetName): string | undefined {
    const file = this.fileOf(target) ?? spell(target);
    return path.extname(isGzipName(file) ? file.slice(0, -3) : file) || undefined;
  }

  /** Why a target may not be written here, if that is so. All sources must have been resolved. */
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
        : keptAs(file, this.places.root, query.text);
    return what === undefined ? undefined : replacingError(target, file, what);
  }

  /** The catalog, and the layouts and data of the sources so far. */
  get files(): string[] {
    const catalog = path.join(this.places.root, CATALOG_FILE);
    return [catalog, ...this.layouts.files.opened, ...this.dataFiles];
  }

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
    const files = earlier ? [] : findData({ name, span }, this.places, this.diagnostics);
    for (const file of files) this.dataFiles.add(file.path);
    return { name, label: spell(name), span, entry: entryOf(this.catalog, name), earlier, files };
  }

  /** Of a whole program, the file that the members are. */
  private layoutOf(members: readonly DeclaredMember[], whole: Layout, usedNames?: () => UsedNames) {
    if (!whole.files) return whole;
    const [first = members[0], ...rest] = members.filter(({ declared }) => declared.fd);
    const { label, span, declared } = first;
    const other = rest.find((member) => member.declared.fd !== declared.fd);
    if (other) {
      const [one, another] = [first, other].map((each) => `${each.label} has ${each.declared.fd}`);
      this.diagnostics.report(membersDisagree("fd", one, another), other.span);
    }
    return chooseFile(
      whole,
      { fd: declared.fd, names: usedNames?.(), label, span },
      this.diagnostics,
    );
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
    // USING may view a data set through another layout than the one that its key is named in.
    const mayLackIt = using?.kind === "name" && key === entry.key;
    if (
      !mayLackIt &&
      !names.some((one) => `.${name}`.endsWith(`.${one}`) || name.startsWith(`${one}(`))
    ) {
      this.diagnostics.report(unknownKey(name, layout.name, suggest(name, names)), key.span);
    }
    return name;
  }

  /** Equal for two names of one file. */
  private identityOf(name: DatasetName): string {
    const file = this.fileOf(name);
    return file === undefined || file === "-" ? spell(name) : path.resolve(file);
  }

  private fileOf(name: DatasetName): string | undefined {
    try {
      return targetPath(name, this.places, (file) => keptAs(file, this.places.root));
    } catch (cause) {
      if (cause instanceof JobError) return undefined;
      throw cause;
    }
  }
}

/** A copy has no header records, and may have been sorted on another key. */
function earlierOf(name: string, what: Created): Earlier {
  if (what.kind === "text") return { declared: {} };
  if (what.kind === "copy") {
    const { layout, dictionary, attributes } = what.source;
    const { recfm, lrecl, page: codepage, odo, float, nuls } = attributes;
    const declared = { recfm, lrecl, codepage, odo, float, nuls, skip: 0 };
    return { described: { layout, dictionary }, declared };
  }
  const layout = layoutOfDictionary(name, what.dictionary);
  if (typeof layout === "string") return { declared: {} };
  const dictionary = what.selfDefining ? what.dictionary : undefined;
  const codepage = layout.fields[0].stored?.page;
  return {
    described: { layout, dictionary },
    declared: { recfm: "FB", lrecl: layout.length, codepage, skip: 0 },
  };
}
