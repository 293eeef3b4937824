import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import { badCount, outsideCount } from "../../diagnostics/messages/layouts.ts";
import type { FieldIndex, Reference } from "../field-index.ts";
import type { Field, Table } from "../layout.ts";
import { MAX_COUNTS, tooManyCounts } from "../limits.ts";

/** Finds and checks the fields that DEPENDING ON names. */
export class Counts {
  readonly chosen = new Set<Field>();
  private readonly fields: FieldIndex;
  private readonly diagnostics: Diagnostics;
  private occurrences = 0;

  constructor(fields: FieldIndex, diagnostics: Diagnostics) {
    this.fields = fields;
    this.diagnostics = diagnostics;
  }

  /** The fields so far that could be the count: those of this record, if there are any. */
  candidates(reference: Reference, record: string | undefined): Field[] {
    if (this.occurrences > MAX_COUNTS) return [];
    // An elementary 01 or 77 is a variable of the program.
    const fits = this.fields.matches(reference).filter(({ groups }) => !record || groups.length);
    const near = fits.filter(({ groups }) => groups[0] === record);
    return near.length > 0 ? near : fits;
  }

  choose(reference: Reference, candidates: Field[], around: readonly Table[]): Field | undefined {
    const count = this.fields.resolve(reference, this.diagnostics, candidates);
    const fault = count && faultOf(count, around);
    if (fault) this.diagnostics.report(badCount(reference.name, fault), reference.span);
    this.occurrences += around.reduce((product, table) => product * table.max, 1);
    if (this.occurrences > MAX_COUNTS) this.diagnostics.report(tooManyCounts(), reference.span);
    if (!count || fault) return undefined;
    this.chosen.add(count);
    return count;
  }

  /**
   * Once the record is complete. A count that a program keeps, such as EIBCALEN, does no harm
   * as long as no field has to slide with it.
   */
  reportMissing(reference: Reference, record: string | undefined, endsRecord: boolean): void {
    if (this.occurrences > MAX_COUNTS) return;
    const { name, span } = reference;
    const suggestion = this.fields.suggest(reference);
    if (this.candidates(reference, record).length > 0) {
      this.diagnostics.report(badCount(name, "it must come before the table"), span);
    } else if (endsRecord) {
      this.diagnostics.report(outsideCount(name, suggestion), span);
    } else {
      const reason = "it is not in the record, and the place of later fields depends on it";
      this.diagnostics.report(badCount(name, reason, suggestion), span);
    }
  }
}

function faultOf({ storage, tables }: Field, around: readonly Table[]): string | undefined {
  if (!("scale" in storage) || storage.scale !== 0) return "it is not a whole number";
  if (tables.some((table, depth) => table !== around[depth])) return "it is in another table";
  return undefined;
}
