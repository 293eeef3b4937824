import { numberLiteral } from "../../functions/literals.ts";
import { apply } from "../../functions/table.ts";
import type { Expr } from "../../ir/expr.ts";
import type { SectionPlace } from "../../ir/relation.ts";
import { namedSectionOf } from "../../layouts/sections.ts";
import type { SectionFrame } from "../../layouts/element-types.ts";
import type { Section } from "../../layouts/layout.ts";
import { constantOf } from "../../layouts/map/constants.ts";
import type { Expression } from "../../syntax/tree.ts";
import { binding, type Viewpoint } from "../names/viewpoint.ts";
import { type Formulas, placeOf } from "./formulas.ts";

const ZERO = numberLiteral(0n);

/** Lowers a section's line, and the sizes of the sections that it follows, to its place. */
export function placeOfSection(frame: SectionFrame, formulas: Formulas): SectionPlace {
  const { section, subscripts, ancestor } = frame;
  const outer = namedSectionOf({ section: section.outer });
  // Only the type of what holds it is known, since its place may be what tells its own.
  const type = ancestor ?? outer?.types?.at(-1);
  const view: Viewpoint = {
    types: type ? [type] : [],
    ancestor,
    bound: binding({ tables: outer?.tables ?? [] }, subscripts),
    near: outer && placeOf(outer),
  };
  const number = (word: string, syntax?: Expression) =>
    syntax && (formulas.wholeNumber(word, syntax, view) ?? ZERO);

  function sizeOf({ when, length, count, at, extent, isOpenEnded }: Section) {
    const isPlacedByData = at !== undefined && constantOf(at) === undefined;
    const hasExtent = count !== undefined || (isPlacedByData && !isOpenEnded);
    return {
      when: when && formulas.condition(when, view),
      length: number("LENGTH", length) ?? (hasExtent ? numberLiteral(BigInt(extent)) : undefined),
      count: number("COUNT", count),
    };
  }

  /** The room that a section takes before what follows it. That of a type takes none. */
  function roomOf(earlier: Section): Expr {
    const { group, extent } = earlier;
    if (group?.types?.at(-1)?.group === group) return ZERO;
    const { when, length = numberLiteral(BigInt(extent)), count } = sizeOf(earlier);
    const size = count ? apply("*", [length, count]) : length;
    const known = size.nullable ? apply("COALESCE", [size, ZERO]) : size;
    return when ? apply("CASE", [when, known, ZERO]) : known;
  }

  const terms = [number("AT", section.at) ?? ZERO];
  for (let link: Section | undefined = section; link; link = link.origin.after) {
    const { offset, after } = link.origin;
    terms.push(numberLiteral(BigInt(offset)), after ? roomOf(after) : ZERO);
  }
  return { ...sizeOf(section), start: sumOf(terms) };
}

function sumOf(terms: readonly Expr[]): Expr {
  let constant = 0n;
  const others = terms.filter((term) => {
    if (term.kind === "literal" && typeof term.value === "bigint") constant += term.value;
    return term.kind !== "literal";
  });
  const sum = (some: readonly Expr[]): Expr => {
    const half = some.length >> 1;
    return half === 0 ? some[0] : apply("+", [sum(some.slice(0, half)), sum(some.slice(half))]);
  };
  return sum(constant === 0n && others.length > 0 ? others : [...others, numberLiteral(constant)]);
}
