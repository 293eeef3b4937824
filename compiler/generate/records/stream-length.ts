import { columnsBehind, isFixedPlace } from "../../ir/record-rules.ts";
import type { RecordEnd, StreamLength } from "../../ir/relation.ts";
import { call, type Code, comment, data, joined, js, not } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { framesOf } from "../../layouts/elements.ts";
import type { Element, Frame } from "../../layouts/element-types.ts";
import type { ScanOperator } from "../../plan/physical.ts";
import { isTrue } from "../expressions/conditions.ts";
import { declareForRow } from "../expressions/loop.ts";
import { newRow } from "../expressions/new-row.ts";
import type { Row } from "../expressions/row.ts";
import { stateOf } from "./frame-states.ts";
import { FramedRecord, recordIn } from "./framed-record.ts";
import { RecordLoop } from "./record-loop.ts";
import { recordType } from "./record-type.ts";

/** How far into a record LENGTH IS and TYPE may read, if only the data tells where their fields are. */
const FURTHEST_FIELD = 1 << 20;

/** Declares the function that gives a record's length, and gives the runtime's `LengthFinder`. */
export function declareStreamLength(length: StreamLength, module: Module): Code {
  const { given, ends, ...record } = length;
  const used = [...record.columns.keys()];
  const scan: ScanOperator = {
    kind: "scan",
    ...record,
    id: 0,
    unnests: [],
    ancestors: [],
    used,
    settled: [],
    seeks: false,
  };
  const needs = { scratchLength: 0, keepsStored: false, usesNumbers: false };
  // In a trial, an expression that fails tells the batch, as invalid bytes do.
  const row = newRow(module, () => new RecordLoop(scan, needs)).fork("trial");
  const result = given ? js`Number(${row.scalar(given).code})` : byType(ends, scan, row);
  const { name } = declareForRow(row, "record length", "How long a record is.", result);
  const hasType = given && declareHasType(scan, row.fork("ignore"));

  const isPlacedByData = (element?: Pick<Element, "frame">) =>
    framesOf(element ?? {}).some((frame) => {
      const place = frame.kind === "section" && scan.rules?.sections.get(frame);
      return place && !isFixedPlace(frame, place);
    });
  const read = columnsBehind([given ?? scan.rules?.type?.column], length);
  const readsFar = read.some((column) => isPlacedByData(scan.columns.get(column)));
  const frames = [...(scan.rules?.sections.keys() ?? [])];
  return data({
    lengthOf: name,
    hasType,
    reach: Math.max(needs.scratchLength, readsFar ? FURTHEST_FIELD : 0),
    findsSections: frames.some((frame) => isPlacedByData({ frame })) || undefined,
  });
}

function declareHasType(scan: ScanOperator, row: Row): Code | undefined {
  if (!scan.rules?.type) return undefined;
  const passedOver = scan.rules.where.map((condition) => not(isTrue(condition, row)));
  const tests = [js`${recordType(scan, row)} !== 0`, ...passedOver];
  const doc = "Whether a record has a type, or needs none since WHERE passes it over.";
  return declareForRow(row, "has type", doc, joined(tests, " || ")).name;
}

/** A record of no type gives `undefined`. */
function byType(ends: StreamLength["ends"], scan: ScanOperator, row: Row): Code {
  const record = new FramedRecord(recordIn(row, scan), scan, row);
  const reader = record.reader();

  function offsetOf(end: RecordEnd): Code {
    if (!("field" in end)) {
      const state = stateOf(end, row.module);
      return within(end, js`${state}.length * ${state}.count`);
    }
    return end.frame ? within(end.frame, reader.offset(end)) : reader.offset(end);
  }

  /** A section that the record lacks takes no room. */
  function within(frame: Frame, offset: Code): Code {
    const access = record.access(frame);
    const start = access.locate({ offset: 0, length: 0, isText: false, slides: false });
    return js`(${access.isPresent ?? js`true`} ? ${access.offsetOf?.(start)} + (${offset}) : 0)`;
  }

  const lengths = ends.map((some) =>
    some.length === 1 ? offsetOf(some[0]) : call(js`Math.max`, 0, ...some.map(offsetOf)),
  );
  if (!scan.rules?.type) return lengths[0];
  const type = row.constant("type", recordType(scan, row));
  for (const [at, { name }] of (scan.source.layout.rules?.types ?? []).entries())
    row.add(comment(name), js`if (${type} === ${at + 1}) return ${lengths[at]};`);
  return js`undefined`;
}
