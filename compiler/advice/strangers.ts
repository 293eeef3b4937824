import type { Element } from "../layouts/layout.ts";
import type { Reading } from "../sources/fit/reading.ts";
import type { SampledRecord } from "../sources/fit/record.ts";
import {
  isChoice,
  isRaw,
  isTyped,
  shapeOf,
  type Alternative,
  type Choice,
  type Shape,
} from "../sources/fit/shape.ts";
import type { Split } from "./types/split.ts";

/** A record in which a field is read that does not fit, though another alternative does. */
export interface Stranger {
  readonly record: SampledRecord;
  readonly element: Element;
  readonly choice: Choice;
  readonly other: Alternative;
}

/** Gives each record's first such field. A map's types already keep their fields from strangers. */
export function strangersAmong(
  records: readonly SampledRecord[],
  { layout, odo }: Reading,
  isRead: (element: Element) => boolean,
): Stranger[] {
  const shape = shapeOf(layout, odo);
  const firstIn = (part: Shape, record: SampledRecord): Stranger | undefined => {
    for (const choice of part.filter(isChoice).filter((one) => !isTyped(one))) {
      const misfits = choice.alternatives.map((one) => record.fit(one.shape).misfits);
      const element = misfits.flat().find(isRead);
      const fitting = choice.alternatives.filter((_, at) => misfits[at].length === 0);
      const other = fitting.find((one) => !isRaw(one)) ?? fitting.at(0);
      if (element && other) return { record, element, choice, other };
      for (const alternative of choice.alternatives) {
        const inner = firstIn(alternative.shape, record);
        if (inner) return inner;
      }
    }
    return undefined;
  };
  return shape.some(isChoice) ? records.flatMap((record) => firstIn(shape, record) ?? []) : [];
}

/** Without a key that tells them apart, two fields are only two views of the same bytes. */
export function firstOfOtherType(strangers: readonly Stranger[], splits: readonly Split[]) {
  return (
    strangers.find(({ choice }) => splits.some((split) => split.choice === choice)) ??
    strangers.find(({ other }) => other.field?.isGroup !== false)
  );
}

export function describeStranger(file: string, { element, record, other }: Stranger): string {
  const fits = `which fits only ${other.field?.name ?? "a redefinition"}`;
  return `${file} has several types of record: ${element.name} is read in ${recordName(record)}, ${fits}`;
}

export function recordName({ number }: SampledRecord): string {
  if (number > 0) return `record ${number}`;
  return number === -1 ? "the last record" : `record ${-number} from the end`;
}
