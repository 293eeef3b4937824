import type { Diagnostics, Span } from "../../diagnostics/diagnostic.ts";
import { ambiguousName, unknownName } from "../../diagnostics/messages/layouts.ts";
import { suggest } from "../../text/suggest.ts";
import type { Field } from "../layout.ts";

/** A field name with its qualifiers, as in `A OF B OF C`. */
export interface Reference {
  readonly name: string;
  /** The group names, innermost first. */
  readonly qualifiers: readonly string[];
  readonly span: Span;
}

/** Each suggestion scans every name, so only the first few errors in a file get one. */
const MAX_SUGGESTIONS = 20;

/** Of some namesakes, those whose fields share the most groups with a place in the layout. */
export function nearest<T>(
  namesakes: readonly T[],
  place: readonly string[],
  fieldOf: (namesake: T) => Field,
): T[] {
  return least(namesakes, (namesake) => {
    const { groups } = fieldOf(namesake);
    const shared = place.findIndex((group, at) => groups[at] !== group);
    return shared < 0 ? 0 : place.length - shared;
  });
}

/** All that have the lowest measure. */
export function least<T>(all: readonly T[], measure: (one: T) => number): T[] {
  const measures = all.map(measure);
  const lowest = measures.reduce((a, b) => Math.min(a, b), Infinity);
  return all.filter((_, at) => measures[at] === lowest);
}

/** The fields declared so far. It resolves a layout's references to its own fields. */
export class FieldIndex {
  readonly all: Field[] = [];
  private readonly byName = new Map<string, Field[]>();
  private suggestions = 0;

  constructor(fields: readonly Field[] = []) {
    for (const field of fields) this.add(field);
  }

  add(field: Field): void {
    this.all.push(field);
    const sameName = this.byName.get(field.name);
    if (sameName) sameName.push(field);
    else this.byName.set(field.name, [field]);
  }

  matches({ name, qualifiers }: Omit<Reference, "span">): Field[] {
    return (this.byName.get(name) ?? []).filter(
      ({ groups }) =>
        groups.reduceRight((met, group) => met + Number(group === qualifiers[met]), 0) ===
        qualifiers.length,
    );
  }

  /** Returns the only matching field. Reports an error if there is none, or several. */
  resolve(reference: Reference, diagnostics: Diagnostics, fits = this.matches(reference)) {
    if (fits.length === 1) return fits[0];
    const name = [reference.name, ...reference.qualifiers].join(" OF ");
    const paths = fits.map((field) => [...field.groups, field.name].join("."));
    const message =
      fits.length > 1 ? ambiguousName(name, paths) : unknownName(name, this.suggest(reference));
    diagnostics.report(message, reference.span);
    return undefined;
  }

  suggest({ name }: Reference): string | undefined {
    if (this.byName.has(name) || this.suggestions++ >= MAX_SUGGESTIONS) return undefined;
    return suggest(name, this.byName.keys());
  }
}
