import { keepsUnmatched } from "../ir/walk.ts";
import { data, type Code } from "../js/code.ts";
import type { Pipeline, Plan } from "../plan/physical.ts";
import { needsSkipPass } from "./operators/join/skip-pass.ts";
import type { Pipelines } from "./operators/pipelines.ts";

/** The plan as the Spark driver and its tasks read it: the source of each pipeline. */
export function sparkPlan(plan: Plan, pipelines: Pipelines): Code {
  const sources = plan.pipelines.map(({ source }, index) => ({
    kind: source.kind,
    operator: pipelines.sources[index],
    ...detailsOf(source, () => needsSkipPass(pipelines.workOf(index))),
  }));
  return data(sources);
}

function detailsOf(source: Pipeline["source"], hasSkipPass: () => boolean): object {
  if (source.kind === "scan") {
    const byParts = source.source.attributes.recfm === "FB" ? "by arithmetic" : "by index";
    return {
      id: source.id,
      splitting: source.sequential ?? (source.hasFamilies ? "each file" : byParts),
    };
  }
  const { inputs } = source;
  switch (source.kind) {
    case "aggregate":
      return { inputs, isSingle: source.keys.length === 0 };
    case "sort":
      return { inputs, isSingle: source.limit !== undefined };
    case "hash join": {
      const [keepsLeft, keepsRight] = keepsUnmatched(source.type);
      const hasKey = source.keys.length > 0;
      return { inputs, keepsLeft, keepsRight, hasKey, hasSkipPass: hasSkipPass() };
    }
    case "limit": {
      const { offset, count } = source;
      return { inputs, offset, end: count < Infinity ? offset + count : undefined };
    }
    default:
      return { inputs };
  }
}
