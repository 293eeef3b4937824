import type { Source } from "../../ir/source.ts";
import { call, type Code, data, js } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { elementOf } from "../../layouts/elements.ts";
import type { Field, Position } from "../../layouts/layout.ts";
import { endsOf } from "../../layouts/record-ends.ts";
import type { ScanOperator } from "../../plan/physical.ts";
import { declareForRow } from "../expressions/loop.ts";
import { newRow } from "../expressions/new-row.ts";
import { FramedRecord } from "./framed-record.ts";
import { RecordLoop } from "./record-loop.ts";

/** Declares the function that gives a record's length, and gives the runtime's `StreamLength`. */
export function declareStreamLength(source: Source, module: Module): Code {
  const { layout, attributes } = source;
  const scan: ScanOperator = {
    kind: "scan",
    id: 0,
    source,
    columns: new Map(),
    unnests: [],
    ancestors: [],
    used: [],
    settled: [],
    seeks: false,
  };
  const needs = { scratchLength: 0, keepsStored: false, usesNumbers: false };
  const row = newRow(module, () => new RecordLoop(scan, needs));
  const reader = new FramedRecord(row.loop as RecordLoop, scan, row).reader();
  const offsetOf = ({ offset, varyingBefore }: Position): Code => {
    const traits = { groups: [], tables: [], isGroup: false, inStar: false };
    const field: Field = {
      name: "END",
      offset,
      length: 0,
      storage: { kind: "hex" },
      varyingBefore,
      ...traits,
    };
    return reader.offset(elementOf(layout, field, [], attributes.odo));
  };
  const ends = endsOf(layout).map(offsetOf);
  const length = ends.length === 1 ? ends[0] : call(js`Math.max`, ...ends);
  const { name } = declareForRow(row, "record length", "How long a record is.", length);
  return data({ lengthOf: name, reach: needs.scratchLength });
}
