import type { Diagnostics } from "../../../diagnostics/diagnostic.ts";
import { badCount, outsideCount } from "../../../diagnostics/messages/layouts.ts";
import type { Field, Table } from "../../layout.ts";
import { MAX_COUNTS, tooManyCounts } from "../../limits.ts";
import type { FieldIndex, Reference } from "../../parsing/field-index.ts";

/** Finds and checks the fields that DEPENDING ON names. */
export class DependingOnResolver {
  readonly chosen = new Set<Field>();
  private readonly fields: FieldIndex;
  private readonly diagnostics: Diagnostics;
  private occurrences = 0;

  constructor(fields: FieldIndex, diagnostics: Diagnostics) {
    this.fields = fields;
    this.diagnostics = diagnostics;
  }

  /** Lists the earlier fields that could be the count. Those of the same record are preferred. */
  candidates(reference: Reference, record: string | undefined): Field[] {
    if (this.occurrences > MAX_COUNTS) return [];
    // An elementary level-01 or level-77 item is a program variable, not a field of the record.
    const fits = this.fields.matches(reference).filter(({ groups }) => !record || groups.length);
    const near = fits.filter(({ groups }) => groups[0] === record);
    return near.length > 0 ? near : fits;
  }

  choose(
    reference: Reference,
    candidates: Field[],
    enclosing: readonly Table[],
  ): Field | undefined {
    const count = this.fields.resolve(reference, this.diagnostics, candidates);
    const fault = count && problemOf(count, enclosing);
    if (fault) this.diagnostics.report(badCount(reference.name, fault), reference.span);
    this.occurrences += enclosing.reduce((product, table) => product * table.max, 1);
    if (this.occurrences > MAX_COUNTS) this.diagnostics.report(tooManyCounts(), reference.span);
    if (!count || fault) return undefined;
    this.chosen.add(count);
    return count;
  }

  /**
   * Reports a count that was not found before its table. Call it once the record is complete. A
   * count that the program keeps, such as EIBCALEN, gets only a warning if no field follows the
   * table.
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

function problemOf({ storage, tables }: Field, enclosing: readonly Table[]): string | undefined {
  if (!("scale" in storage) || storage.scale !== 0) return "it is not a whole number";
  if (tables.some((table, depth) => table !== enclosing[depth])) return "it is in another table";
  return undefined;
}
