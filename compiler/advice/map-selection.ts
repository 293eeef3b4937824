// What a map's own lines say of sampled records.

import { conjunction } from "../functions/conditions.ts";
import { isTrue } from "../generate/expressions/conditions.ts";
import { recordType } from "../generate/records/record-type.ts";
import type { Scan } from "../ir/relation.ts";
import { memoized } from "../ir/walk.ts";
import type { Element } from "../layouts/element-types.ts";
import type { Field, RecordType } from "../layouts/layout.ts";
import { recordFields } from "../layouts/star.ts";
import type { SampledRecord } from "../sources/fit/record.ts";
import { elementsIn, shapeOf } from "../sources/fit/shape.ts";
import { recordFunction, type NumberedRecord, type RecordFunction } from "./evaluate.ts";

/** A layout that has no such lines describes every record, and gives none a type. */
export class MapSelection {
  private readonly scan: Scan;
  private where?: RecordFunction<boolean>;
  private type?: RecordFunction<number>;
  private readonly fields = new Map<RecordType | undefined, Set<Field>>();
  private readonly elementsOf = memoized((fields: ReadonlySet<Field>) => {
    const { layout, attributes } = this.scan.source;
    return elementsIn(shapeOf(layout, attributes.odo)).filter(({ field }) => fields.has(field));
  });

  constructor(scan: Scan) {
    this.scan = scan;
  }

  /** Whether WHERE keeps a record, or would stop a job on it. */
  describes(record: NumberedRecord): boolean {
    const { where = [] } = this.scan.rules ?? {};
    if (where.length === 0) return true;
    this.where ??= recordFunction(this.scan, (row) => isTrue(conjunction(where), row));
    return holdsOrFails(this.where, record);
  }

  typeOf(record: NumberedRecord): RecordType | undefined {
    if (!this.scan.rules?.type) return undefined;
    this.type ??= recordFunction(this.scan, (row, scan) => recordType(scan, row));
    return this.scan.source.layout.rules?.types[this.type(record) - 1];
  }

  /** The fields of `*` that a record of a type, or of none, has. */
  fieldsOf(type: RecordType | undefined): ReadonlySet<Field> {
    const isOwn = ({ types }: Field) => type !== undefined || !types?.length;
    const fields =
      this.fields.get(type) ?? new Set(recordFields(this.scan.source.layout, type).filter(isOwn));
    this.fields.set(type, fields);
    return fields;
  }

  /** Those of them that do not fit, as far as they lie outside sections. */
  misfitsAs(record: SampledRecord, type: RecordType | undefined): readonly Element[] {
    return record.fit(this.elementsOf(this.fieldsOf(type))).misfits;
  }
}

export function holdsOrFails(test: RecordFunction<boolean>, record: NumberedRecord): boolean {
  let fails = false;
  return test(record, () => ((fails = true), NaN)) || fails;
}
