import type { Diagnostics, Span } from "../diagnostics/diagnostic.ts";
import { chosenFile, fieldsOfTwoFiles, unknownFile } from "../diagnostics/messages/sources.ts";
import { withFiles } from "../layouts/file-descriptions.ts";
import type { Layout } from "../layouts/layout.ts";
import type { Placement } from "../layouts/placement.ts";
import type { LayoutFiles } from "./layout-files.ts";
import type { LoadedLayout } from "./member.ts";

/** The field names that a statement uses. Each is a name followed by its qualifiers. */
export interface UsedNames {
  /** The names that can belong only to this source. */
  readonly own: readonly (readonly string[])[];
  /** The names that may instead belong to the other side of a join. */
  readonly shared: readonly (readonly string[])[];
}

interface FileRequest {
  readonly fd?: string;
  readonly names?: () => UsedNames;
  readonly label: string;
  readonly span?: Span;
}

/** Places a layout's fields as a data set's attributes say, and narrows it to that data set's file. */
export function arrangeLayout(
  loaded: LoadedLayout,
  placement: Placement,
  request: FileRequest,
  { files, diagnostics }: { readonly files: LayoutFiles; readonly diagnostics: Diagnostics },
): Layout | undefined {
  const placedFor = (fd?: string) =>
    files.placed(loaded, { ...placement, fd }, request.span)?.layout;
  // A flag or the catalog overrides the file that a map has narrowed its INCLUDE to.
  const whole = placedFor(loaded.layout.attributes.has("fd") ? request.fd : undefined);
  const layout = whole && chooseFile(whole, request, diagnostics);
  if (!layout || layout === whole) return layout;
  const kept = new Set(layout.fields.map(({ file }) => file));
  const followsOneFile = kept.delete(undefined) && kept.size === 1;
  const again = followsOneFile ? placedFor([...kept][0]) : undefined;
  return again && !again.files ? again : layout;
}

/**
 * Narrows a COBOL program's layout to one file (FD). That is the file that `fd` names, or else the
 * one whose fields the statement uses, or else the first.
 */
function chooseFile(
  layout: Layout,
  { fd, names, label, span }: FileRequest,
  diagnostics: Diagnostics,
): Layout | undefined {
  const files = [...(layout.files?.keys() ?? [])];
  if (files.length === 0) return layout;
  if (fd !== undefined) {
    if (files.includes(fd)) return withFiles(layout, [fd]);
    diagnostics.report(unknownFile(fd, layout.name, files), span);
    return undefined;
  }
  if (files.length === 1) return layout;

  const used = names?.();
  const [own, shared] = [used?.own ?? [], used?.shared ?? []].map((some) =>
    filesHaving(some, layout),
  );
  const votes = (all: readonly Set<string>[], file: string) =>
    all.filter((some) => some.has(file)).length;
  const [best] = files.toSorted(
    (a, b) => votes(own, b) - votes(own, a) || votes(shared, b) - votes(shared, a),
  );
  // Two files with the same record length may describe one data set, so fields of both are allowed.
  const others = own.filter((some) => !some.has(best)).map(([first]) => first);
  const chosen = [...new Set([best, ...others])];
  if (chosen.some((file) => layout.files?.get(file) !== layout.files?.get(best))) {
    diagnostics.report(fieldsOfTwoFiles(layout.name, chosen), span);
    return undefined;
  }
  diagnostics.report(chosenFile(label, layout.name, best), span);
  return withFiles(layout, chosen);
}

/** For each name, finds the files that declare it. A name that no file declares is left out. */
function filesHaving(paths: UsedNames["own"], { fields, conditions }: Layout): Set<string>[] {
  const declared = new Map<string, { file: string; groups: readonly string[] }[]>();
  for (const { name, field } of [
    ...fields.map((field) => ({ name: field.name, field })),
    ...conditions,
  ]) {
    if (field.file === undefined) continue;
    const sameName = declared.get(name) ?? [];
    declared.set(name, sameName);
    sameName.push({ file: field.file, groups: [...field.groups, field.name] });
  }
  return paths.flatMap(([name, ...qualifiers]) => {
    const sameName = declared.get(name) ?? [];
    // A qualifier may also be an alias, or a part of the data set's name.
    const groups = qualifiers.filter((qualifier) => declared.has(qualifier));
    const fits = sameName.filter((one) => groups.every((group) => one.groups.includes(group)));
    const files = new Set((fits.length > 0 ? fits : sameName).map(({ file }) => file));
    return files.size > 0 ? [files] : [];
  });
}
