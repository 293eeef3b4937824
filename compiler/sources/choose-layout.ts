import { type DatasetName, spell } from "../../runtime/core/dataset-name.ts";
import { withLookupCache } from "../../runtime/input/files/lookup-cache.ts";
import {
  DATA_EXTENSIONS,
  describeSearch,
  LAYOUT_EXTENSIONS,
  statOf,
} from "../../runtime/input/files/search.ts";
import { differenceOf } from "../../runtime/stored/compare.ts";
import type { Diagnostics, Message, Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/sources.ts";
import type { Layout } from "../layouts/layout.ts";
import type { LayoutFiles } from "./layout-files.ts";
import { type LoadedLayout, isSelfDefining, labelOf, type Member } from "./member.ts";

export type Using =
  | { readonly kind: "fromdataset" | "deferred"; readonly span: Span }
  | { readonly kind: "name"; readonly name: DatasetName; readonly span: Span };

export interface LayoutContext {
  readonly root: string;
  /** The values of `--layout`, keyed by name in upper case. */
  readonly bindings: ReadonlyMap<string, string>;
  readonly files: LayoutFiles;
  readonly diagnostics: Diagnostics;
}

/** The layout that one data set asks for. `loaded` is absent if an error was reported for it. */
interface Choice {
  readonly member: Member;
  readonly label: string;
  readonly loaded?: LoadedLayout;
}

const NO_LAYOUT: Layout = {
  name: "(none)",
  length: 0,
  fields: [],
  conditions: [],
  attributes: new Map(),
  countsHeader: false,
};

/** Chooses the layout that a source's data sets share. One without a layout uses the others'. */
export function chooseLayout(
  members: readonly Member[],
  using: Using | undefined,
  context: LayoutContext,
  isOptional = false,
): LoadedLayout | undefined {
  const { diagnostics } = context;
  const choices =
    using?.kind === "name"
      ? [chooseNamed(members, using, context)]
      : members.flatMap((member) => choicesOf(member, using?.kind, context));
  if (choices.length === 0) {
    if (isOptional && !using) return { layout: NO_LAYOUT };
    diagnostics.report(
      missingLayoutMessage(members[0], using?.kind, context),
      using?.span ?? members[0].span,
    );
    return undefined;
  }
  const [{ loaded: first, label }] = choices;
  if (!first) return undefined;
  for (const { loaded, member, label: other } of choices) {
    if (!loaded) return undefined;
    const difference = differenceBetween(first, loaded);
    if (!difference) continue;
    diagnostics.report(
      messages.membersDisagree("layout", label, `${other} differ: ${difference}`),
      member.span,
    );
    return undefined;
  }
  return members.every((member) => checkSelfDefining(member, first, diagnostics))
    ? first
    : undefined;
}

function chooseNamed(
  members: readonly Member[],
  { name, span }: Using & { kind: "name" },
  { bindings, files }: LayoutContext,
): Choice {
  const data = members.flatMap(pathsOf);
  const names = [spell(name), ...members.map(({ label }) => label)];
  const [bound] = names.flatMap((one) => bindings.get(one.toUpperCase()) ?? []);
  const loaded = bound ? files.given(bound, ".", data, span) : files.named(name, data, span);
  return { member: members[0], label: spell(name), loaded };
}

function choicesOf(
  member: Member,
  using: Using["kind"] | undefined,
  context: LayoutContext,
): Choice[] {
  const { label, span, entry, earlier } = member;
  const { bindings, files, root } = context;
  const choice = (loaded?: LoadedLayout) => [{ member, label, loaded }];
  if (earlier?.loaded) return choice(earlier.loaded);
  const bound = bindings.get(label.toUpperCase());
  if (bound) return choice(files.given(bound, ".", pathsOf(member), span));
  if (entry.layout && using !== "fromdataset") {
    return choice(files.given(entry.layout.text, root, pathsOf(member), entry.layout.span));
  }
  if (using === "deferred") return [];
  const embedded = member.files.filter(isSelfDefining).map((file) => ({
    member,
    label: labelOf(member, file),
    loaded: files.at(file.path, span),
  }));
  if (embedded.length > 0 || using === "fromdataset") return embedded;
  if (member.patterns.length > 0) return choicesBeside(member, files);
  const beside = files.beside(member);
  return beside.length > 0 ? choice(files.loadSingle(label, beside, span)) : [];
}

/** Any file that matches a pattern may have a layout beside it, and those must agree. */
function choicesBeside(member: Member, files: LayoutFiles): Choice[] {
  const found = withLookupCache(() =>
    member.files.map((file) => files.beside({ ...member, files: [file] })),
  );
  return found.flatMap((beside, at) => {
    if (beside.length === 0) return [];
    const label = labelOf(member, member.files[at]);
    return { member, label, loaded: files.loadSingle(label, beside, member.span) };
  });
}

function missingLayoutMessage(
  member: Member,
  using: Using["kind"] | undefined,
  { root }: LayoutContext,
): Message {
  const { name, label, files, earlier } = member;
  if (earlier) return messages.createdAsText(label);
  if (using === "deferred") return messages.noDeferredLayout(label);
  const stats = files.length > 0 ? statOf(files[0].path) : undefined;
  const isFound = stats !== undefined || files[0]?.path === "-";
  const data = files[0]?.path ?? describeSearch(root, name, DATA_EXTENSIONS);
  if (using === "fromdataset") {
    const why = stats?.isFile() ? "is not self-defining" : "cannot be read before the job runs";
    return messages.noDictionary(label, isFound ? why : `is not there: looked for ${data}`);
  }
  const layout =
    name.kind === "path"
      ? "a layout of its name beside it"
      : describeSearch(root, name, LAYOUT_EXTENSIONS);
  return messages.noLayout(
    label,
    isFound ? layout : `${data}, and for a layout beside it`,
    isFound,
  );
}

/**
 * Checks that the data is self-defining exactly when the layout is. Returns false after an error.
 */
function checkSelfDefining(
  member: Member,
  { dictionary }: LoadedLayout,
  diagnostics: Diagnostics,
): boolean {
  const { label, span, earlier, files } = member;
  if (dictionary) {
    const plain = files.find((file) => file.sample && !isSelfDefining(file));
    const isPlain = plain !== undefined || (earlier !== undefined && !earlier.loaded?.dictionary);
    if (isPlain) diagnostics.report(messages.noDictionary(label, "is not self-defining"), span);
    return !isPlain;
  }
  if (earlier?.loaded?.dictionary) {
    diagnostics.report(messages.createdSelfDefining(label), span);
    return false;
  }
  if (files.some(isSelfDefining)) diagnostics.report(messages.foundSelfDefining(label), span);
  return true;
}

export function differenceBetween(one: LoadedLayout, other: LoadedLayout): string | undefined {
  if (one.dictionary && other.dictionary) return differenceOf(one.dictionary, other.dictionary);
  if (one.dictionary || other.dictionary) return "only one is self-defining";
  const isSame = (a: Layout, b: Layout) => a === b || fingerprintOf(a) === fingerprintOf(b);
  if (
    isSame(one.layout, other.layout) ||
    one.asWritten === other.layout ||
    one.layout === other.asWritten
  )
    return undefined;
  return `one has ${one.layout.name}, and the other ${other.layout.name}`;
}

/** Returns a string that is equal for two copies of the same layout. */
function fingerprintOf({ length, countsHeader, attributes, fields }: Layout): string {
  const shapes = fields.map(({ name, offset, length, storage, date, tables, stored }) => [
    [name, offset, length, storage, date, stored?.page.name, stored?.float, stored?.type],
    tables.map(({ max, stride, dependingOn }) => [max, stride, dependingOn?.name]),
  ]);
  const declared = [...attributes].map(([name, { value }]) => [name, value]);
  return JSON.stringify([length, countsHeader, declared, shapes]);
}

function pathsOf({ files }: Member): string[] {
  return files.map(({ path }) => path);
}
