// Tries a reading on the ends of a file.

import { cut, type Cut } from "./cut.ts";
import { countEdges, type Judged } from "./edges.ts";
import type { Ends } from "./ends.ts";
import type { Reading } from "./reading.ts";
import { isBadText, type SampledRecord } from "./record.ts";
import { elementsIn, isChoice, shapeOf } from "./shape.ts";
import { usedEnd } from "./values.ts";

export interface Trial extends Omit<Cut, "records"> {
  readonly reading: Reading;
  /** The records at each end that do not fit as all the others do. */
  readonly headers: readonly SampledRecord[];
  readonly trailers: readonly SampledRecord[];
  /** The others. */
  readonly body: readonly SampledRecord[];
  /** The share of the body that has a bad number or too long a line, and that has bad text. */
  readonly badNumbers: number;
  readonly badText: number;
  /** Whether numbers decode in most of the body, which few wrong readings would allow. */
  readonly isProved: boolean;
}

/** A trial judges about this many values at each end. A rare type takes more to find. */
const MOST_VALUES = { plain: 2000, withChoices: 10_000 };
const RECORDS = { least: 24, most: 1000 };

export function tryOn(file: Ends, reading: Reading): Trial {
  const { layout, odo, recfm, lrecl, page, margins } = reading;
  const shape = shapeOf(layout, odo);
  const wanted = Math.ceil(
    MOST_VALUES[shape.some(isChoice) ? "withChoices" : "plain"] /
      (elementsIn(shape).length + lrecl / 16),
  );
  const most = Math.min(Math.max(wanted, RECORDS.least), RECORDS.most) + (margins.skip ?? 0);
  const { records, reachesEnd, leftOver } = cut(file, reading, most);
  const all = records.map((record): Judged => {
    const { bytes } = record;
    const isTooLong = recfm === "TEXT" && usedEnd(bytes, 0, bytes.length, page) > lrecl;
    return { ...record.fit(shape), record, isTooLong };
  });

  const [first, last] = countEdges(all, reading, reachesEnd);
  const body = all.slice(first, all.length - last);
  const share = (test: (one: Judged) => boolean) => body.filter(test).length / (body.length || 1);
  return {
    reading,
    reachesEnd,
    leftOver,
    headers: records.slice(0, first),
    trailers: records.slice(records.length - last),
    body: records.slice(first, records.length - last),
    badNumbers: share(({ misfits, isTooLong }) => isTooLong || !misfits.every(isBadText)),
    badText: share(({ misfits }) => misfits.some(isBadText)),
    isProved: share(({ numbers }) => numbers > 0) >= 0.5,
  };
}
