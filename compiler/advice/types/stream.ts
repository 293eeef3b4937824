// Finds records that have no headers, and are each as long as their type.

import { likelyLength } from "../../../runtime/input/detect/length.ts";
import { endsOf } from "../../layouts/record-ends.ts";
import { CONVINCING, stepTo, type Step } from "../../sources/fit/chains.ts";
import { isSound } from "../../sources/fit/diagnose.ts";
import { endsWithin, readEnds } from "../../sources/fit/ends.ts";
import type { Reading } from "../../sources/fit/reading.ts";
import { SampledRecord } from "../../sources/fit/record.ts";
import { isChoice, isRaw, shapeOf, type Choice, type Shape } from "../../sources/fit/shape.ts";
import type { FileDiagnosis } from "../../sources/misreading.ts";
import { canBeType } from "./conditions.ts";
import { codeOf, keysFor, type Key } from "./keys.ts";
import { proposeTypes, type Proposal } from "./propose.ts";
import type { Kind } from "./split.ts";

/** What a record of one alternative has, and how long it is. */
interface Form {
  readonly shape: Shape;
  readonly step: Step;
}

const MOST = { keys: 16, records: 2000, steps: 20_000 };

/** Text fits at many places, so it takes this many records for each code. More if fixed ones fit. */
const RECORDS_A_CODE = { alone: 3, besideFixed: 8 };

/** Gives nothing unless such records lead through the sample, and fixed ones are in doubt. */
export function proposeStream(file: FileDiagnosis): Proposal | undefined {
  const { given, trial, member, path } = file;
  const { layout, odo, margins, recfm } = given;
  const choice = shapeOf(layout, odo).at(-1);
  const isOpen = recfm === "FB" && !member.declared.recfm && !member.declared.lrecl;
  const fitsFixed = isSound(trial) && trial.reading === given;
  if (!isOpen || layout.rules || !choice || !isChoice(choice)) return undefined;
  const reading: Reading = { ...given, recfm: "STREAM" };
  const forms = fitsFixed && trial.isProved ? [] : formsOf(choice, reading);
  const ends = forms.length > 1 && readEnds(path);
  if (!ends) return undefined;
  const { head, size } = endsWithin(ends, margins);
  const period = isSound(trial) ? likelyLength({ bytes: head }) : undefined;
  if (period && period % trial.reading.lrecl === 0) return undefined;

  const keys = keysFor(choice, given).filter(({ place }) => place && place.offset <= choice.start);
  // One code for each alternative is tried before more are allowed.
  for (const most of [forms.length, 2 * forms.length]) {
    for (const key of keys.slice(0, MOST.keys)) {
      const records = recordsBy({ key, most }, forms, head, head.length === size, reading) ?? [];
      const codes = new Set(records.map((record) => codeOf(key, record))).size;
      const fewest = codes * RECORDS_A_CODE[fitsFixed ? "besideFixed" : "alone"];
      const areVaried = new Set(records.map(({ bytes }) => bytes.length)).size > 1;
      if (!areVaried || records.length < Math.max(CONVINCING, fewest)) continue;
      const proposal = proposeTypes(records.slice(margins.skip), reading, false);
      if (proposal.reading === reading && givesLengths(proposal)) return proposal;
    }
  }
  return undefined;
}

function formsOf({ alternatives }: Choice, reading: Reading): Form[] {
  const { layout, odo } = reading;
  const shared = shapeOf(layout, odo).slice(0, -1);
  return alternatives.flatMap((alternative) => {
    const { field, shape } = alternative;
    const [end] = field && !isRaw(alternative) ? endsOf(layout, { group: field }) : [];
    return end ? { shape: [...shared, ...shape], step: stepTo(end, reading) } : [];
  });
}

/** Every record needs a code and a type, since they give its length. */
function givesLengths({ splits: [split], reading }: Proposal): boolean {
  const isTyped = ({ code, alternative }: Kind) =>
    code !== undefined && alternative && canBeType(alternative, reading.layout);
  return split?.key.place !== undefined && split.kinds.every(isTyped);
}

export function describeStream(file: string): string {
  return `${file} has several types of record, each as long as its type, with no headers (RECFM=STREAM)`;
}

/** Gives each new code a form in turn, and goes back where the records stop fitting. */
function recordsBy(
  { key, most }: { readonly key: Key; readonly most: number },
  forms: readonly Form[],
  bytes: Uint8Array,
  isWhole: boolean,
  { page, layout }: Reading,
): SampledRecord[] | undefined {
  const last = isWhole ? bytes.length : bytes.length - layout.length;
  let steps = 0;
  const walk = (
    start: number,
    known: ReadonlyMap<string, Form>,
    before: readonly SampledRecord[],
  ): SampledRecord[] | undefined => {
    const records = [...before];
    for (let at = start; at < last && records.length < MOST.records;) {
      const code = codeOf(key, new SampledRecord(bytes.subarray(at), page));
      if (code === undefined || steps++ > MOST.steps) return undefined;
      const form = known.get(code);
      if (!form) {
        for (const one of known.size < most ? forms : []) {
          const found = walk(at, new Map(known).set(code, one), records);
          if (found) return found;
        }
        return undefined;
      }
      const end = at + form.step(bytes, at);
      const record = new SampledRecord(bytes.subarray(at, end), page, records.length + 1);
      if (!(end <= bytes.length) || record.fit(form.shape).misfits.length > 0) return undefined;
      records.push(record);
      at = end;
    }
    return records;
  };
  return walk(0, new Map(), []);
}
