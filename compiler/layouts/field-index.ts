import type { Diagnostics, Span } from "../diagnostics/diagnostic.ts";
import { ambiguousName, unknownName } from "../diagnostics/messages/layouts.ts";
import { suggest } from "../text/suggest.ts";
import type { Field } from "./layout.ts";

/** `A OF B OF C`. */
export interface Reference {
  readonly name: string;
  /** Innermost first. */
  readonly qualifiers: readonly string[];
  readonly span: Span;
}

/** A suggestion looks at every name, so a file full of errors gets only the first few. */
const MOST_SUGGESTIONS = 20;

/** The fields declared so far, for the places where a layout names one of its own. */
export class FieldIndex {
  readonly all: Field[] = [];
  private readonly byName = new Map<string, Field[]>();
  private suggestions = 0;

  constructor(fields: readonly Field[] = []) {
    for (const field of fields) this.add(field);
  }

  add(field: Field): void {
    this.all.push(field);
    const namesakes = this.byName.get(field.name);
    if (namesakes) namesakes.push(field);
    else this.byName.set(field.name, [field]);
  }

  matches({ name, qualifiers }: Reference): Field[] {
    return (this.byName.get(name) ?? []).filter(
      ({ groups }) =>
        groups.reduceRight((met, group) => met + Number(group === qualifiers[met]), 0) ===
        qualifiers.length,
    );
  }

  /** The one field that fits. Reports when there is none, or several. */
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
    if (this.byName.has(name) || this.suggestions++ >= MOST_SUGGESTIONS) return undefined;
    return suggest(name, this.byName.keys());
  }
}
