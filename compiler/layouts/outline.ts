// Some fields of a layout, as a tree of their groups and tables.

import type { Field, Layout } from "./layout.ts";

export type Outline =
  | { readonly kind: "field"; readonly name: string; readonly field: Field }
  /** It has no field if it is an unnamed group with OCCURS. */
  | {
      readonly kind: "group";
      readonly name: string;
      readonly field?: Field;
      readonly members: readonly Outline[];
    }
  /** `field` is the first that lies in the table. */
  | {
      readonly kind: "table";
      readonly name: string;
      readonly field: Field;
      readonly element: Outline;
    };

interface Branch {
  readonly field: Field;
  readonly branches: Branch[];
  /** The innermost group around it that adds no level. */
  readonly from?: Field;
}

/** Arranges fields, which keep their order as far as their groups allow. `opened` adds no level. */
export function outlineOf(layout: Layout, fields: readonly Field[], opened?: Field): Outline[] {
  const parents = parentsIn(layout);
  const leaves = new Set(fields);
  const top: Branch[] = [];
  const known = new Map<Field, Branch[]>();
  const addsLevel = (group: Field): boolean =>
    (group !== opened && !group.isRecord) ||
    group.tables.length > (parents.get(group)?.tables.length ?? 0);
  const add = (field: Field): Branch[] => {
    const parent = parents.get(field);
    const siblings = parent ? (known.get(parent) ?? add(parent)) : top;
    const from = parent && !addsLevel(parent) ? parent : undefined;
    const isLevel = leaves.has(field) || addsLevel(field);
    const branches = isLevel ? [] : siblings;
    if (isLevel) siblings.push({ field, branches, from });
    known.set(field, branches);
    return branches;
  };
  fields.forEach(add);
  return arrange(top, 0);
}

/** A field's group is the last one before it that has the same path. */
function parentsIn({ fields }: Layout): Map<Field, Field | undefined> {
  const groups = new Map<string, Field>();
  return new Map(
    fields.map((field) => {
      if (field.isGroup) groups.set([...field.groups, field.name].join(" "), field);
      return [field, groups.get(field.groups.join(" "))];
    }),
  );
}

/** `depth` is the number of tables around the branches. A name from two records is qualified. */
function arrange(branches: readonly Branch[], depth: number): Outline[] {
  const runs: Branch[][] = [];
  const sources = new Map<string, Set<Field | undefined>>();
  for (const branch of branches) {
    const { tables, name } = branch.field;
    const run = runs.at(-1);
    if (tables[depth] && run?.[0].field.tables[depth] === tables[depth]) run.push(branch);
    else runs.push([branch]);
    sources.set(name, (sources.get(name) ?? new Set<Field | undefined>()).add(branch.from));
  }
  return runs.map((run) => {
    const outline = outlineOfRun(run, depth);
    const { from } = run[0];
    const clashes = from && Number(sources.get(outline.name)?.size) > 1;
    return clashes ? { ...outline, name: `${from.name}.${outline.name}` } : outline;
  });
}

/** A run is one branch, or those of an unnamed table. */
function outlineOfRun(run: readonly Branch[], depth: number): Outline {
  const [{ field, branches }] = run;
  const name = run.length === 1 ? field.name : "FILLER";
  if (depth < field.tables.length) {
    const element: Outline =
      run.length === 1
        ? outlineOfRun(run, depth + 1)
        : { kind: "group", name, members: arrange(run, depth + 1) };
    return { kind: "table", name, field, element };
  }
  if (branches.length === 0) return { kind: "field", name, field };
  return { kind: "group", name, field, members: arrange(branches, depth) };
}
