import type { Column } from "../../ir/program.ts";

/** The columns' names for a form that cannot have one twice: a second `A` becomes `A_2`. */
export function distinctNames(columns: readonly Column[]): string[] {
  const taken = new Set(columns.map(({ name }) => name));
  const suffixes = new Map<string, number>();
  return columns.map(({ name }) => {
    let suffix = suffixes.get(name) ?? 0;
    if (suffix === 0) {
      suffixes.set(name, 2);
      return name;
    }
    while (taken.has(`${name}_${suffix}`)) suffix++;
    suffixes.set(name, suffix);
    taken.add(`${name}_${suffix}`);
    return `${name}_${suffix}`;
  });
}
