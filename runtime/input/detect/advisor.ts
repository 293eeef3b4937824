// The advisor that jobs link.

import type { Advisor } from "../../core/reader.ts";
import { resample } from "../files/sample.ts";
import { whatWouldFit } from "./advice.ts";
import { checkFit } from "./fit.ts";
import { explainInvalid } from "./invalid-values.ts";

/** The advisor of a job that is not tiny. */
export const ADVISOR: Advisor = {
  checkFit,
  onFraming: whatWouldFit,
  onValue: (file, spec, field, bytes) => explainInvalid(resample(file), spec, field, bytes),
};
