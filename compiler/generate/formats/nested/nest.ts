import type { Output } from "../../../ir/output.ts";
import type { Module } from "../../../js/module.ts";
import type { WholeRecord } from "../../expressions/value.ts";
import type { Nest } from "../../operators/pipelines.ts";
import { nestedRecord } from "./write-shape.ts";

export function nestFor(output: Output, module: Module): Nest | undefined {
  if (output.kind !== "nested") return undefined;
  return (records) => {
    let record: WholeRecord | undefined;
    const wholeRecord = () => (record ??= nestedRecord(output, records.makeLoop, module));
    return {
      makeLoop: () => Object.assign(records.makeLoop(), { wholeRecord }),
      filter: (row) => records.filter(row),
      declare: () => records.declare(),
    };
  };
}
