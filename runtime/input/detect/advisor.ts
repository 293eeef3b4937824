// The advisor that jobs link.

import type { Advisor } from "../../core/reader.ts";
import { resample } from "../files/sample.ts";
import { whatWouldFit } from "./advice.ts";
import { checkFit } from "./fit.ts";
import { explainInvalid, isNearEnd } from "./invalid-values.ts";

/** The advisor of a job that is not tiny. */
export const ADVISOR: Advisor = {
  checkFit,
  onFraming: whatWouldFit,
  onValue(file, spec, field, bytes, record = 0) {
    let isLast = record * spec.lrecl === file.size;
    IF_VARIABLE: if (spec.recfm !== "FB") isLast = isNearEnd(file, spec, bytes);
    IF_TEXT: if (spec.recfm === "TEXT") isLast = isNearEnd(file, spec, bytes);
    return explainInvalid(resample(file), spec, field, bytes, isLast);
  },
};
