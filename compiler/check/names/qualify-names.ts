import type { Side } from "./side.ts";

interface Namesake {
  readonly side: Side;
  /** The qualifiers are listed outermost first. */
  readonly qualifiers: readonly string[];
}

/** Tells apart things that share a name, with as few qualifiers as will do. */
export function qualifyNames(name: string, namesakes: readonly Namesake[]): string[] {
  const sides = [...new Set(namesakes.map(({ side }) => side))];
  const depths = sides.map((side) => depthNeeded(namesakes.filter((one) => one.side === side)));
  const needsPrefix = new Set(sides.map(({ prefix }) => prefix.join("."))).size > 1;
  return namesakes.map(({ side, qualifiers }) => {
    const groups = innermost(qualifiers, depths[sides.indexOf(side)]);
    return [...(needsPrefix ? side.prefix : []), ...groups, name].join(".");
  });
}

function depthNeeded(namesakes: readonly Namesake[]): number {
  const distinctAt = (depth: number) =>
    new Set(namesakes.map(({ qualifiers }) => innermost(qualifiers, depth).join("."))).size;
  const most = distinctAt(Infinity);
  let depth = 0;
  while (distinctAt(depth) < most) depth++;
  return depth;
}

function innermost(qualifiers: readonly string[], depth: number): readonly string[] {
  return qualifiers.slice(Math.max(0, qualifiers.length - depth));
}
