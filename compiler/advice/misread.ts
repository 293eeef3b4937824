import { isBadText, type SampledRecord } from "../sources/fit/record.ts";
import type { FileDiagnosis } from "../sources/misreading.ts";
import type { MapSelection } from "./map-selection.ts";

/**
 * Whether a file needs its cure. A header or a trailer record does no harm if it is not read, or if
 * a map's types account for it.
 */
export function isMisread(
  { given, trial }: FileDiagnosis,
  selection: MapSelection,
  isRead: (record: SampledRecord) => boolean,
): boolean {
  if (trial.reading !== given) return true;
  const hasTypes = Boolean(given.layout.rules?.types.length);
  return [...trial.headers, ...trial.trailers].some(
    (record) =>
      selection.describes(record) &&
      !(hasTypes && selection.misfitsAs(record, selection.typeOf(record)).every(isBadText)) &&
      isRead(record),
  );
}
