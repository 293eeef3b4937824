import { KEY_AT } from "../../../../runtime/memory/entry.ts";
import { conjunction } from "../../../functions/conditions.ts";
import { shortText } from "../../../functions/print.ts";
import type { Column, Expr } from "../../../ir/expr.ts";
import { memoized, onlyTestsRight } from "../../../ir/walk.ts";
import { call, type Code, comment, construct, data, js } from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import { picksMatches } from "../../../plan/joins.ts";
import type { JoinOperator, ScanOperator } from "../../../plan/physical.ts";
import { sameBytes } from "../../expressions/bytes.ts";
import { isTrue } from "../../expressions/conditions.ts";
import { placeIn } from "../../expressions/entry-layout.ts";
import { declareForRow, declareLoop, OUT } from "../../expressions/loop.ts";
import { newRow } from "../../expressions/new-row.ts";
import type { ScannedRecord } from "../../expressions/record-access.ts";
import type { Loop, LoopMaker } from "../../expressions/row.ts";
import { RecordFields } from "../../records/record-fields.ts";
import { keyFunctions } from "../key-functions.ts";
import { appendEntry, type JoinInput, NEW_ENTRY, type Rows } from "../rows.ts";
import { JoinKey } from "./key.ts";
import { JoinSide } from "./side.ts";
import { declareSkipPass, type PipelineWork } from "./skip-pass.ts";

/** The pairs of a join. `pipeline` is what is done with them, if a skip pass is to try that first. */
export function joinRows(
  join: JoinOperator,
  inputs: readonly JoinInput[],
  pipeline: PipelineWork | undefined,
  module: Module,
): Rows {
  const key = new JoinKey(join, module);
  const sides = inputs.map((input, side) => new JoinSide(side, join, key, input, module));
  const owners = new Map<ScanOperator, JoinSide>();
  const makeLoop = (): Loop => pairLoop(sides, owners);

  function declareInput(side: JoinSide, index: number): Code {
    const { row, size, fill } = side.finish();
    const dropsRepeats = index === 1 && takesOnlyFirst(join) && key.length > 0;
    const [own, last] = [0, -side.layout.size].map((shift) =>
      placeIn(NEW_ENTRY, { offset: KEY_AT + shift, length: key.length }),
    );
    const unlessRepeat = js`${comment("Only the first row of a key can be a match.")}\nif (entry > 0 && ${sameBytes(own, last)}) continue;`;
    row.add(
      appendEntry(size, [key.write(index, row), dropsRepeats ? unlessRepeat : undefined, fill]),
    );
    const doc = `Makes the join's ${side.name} entries: the key, and what is used after the join.`;
    const write = declareLoop(row, `key ${side.name} rows`, doc, OUT);
    const source = inputs[index].rows.declare();
    return js`[${row.isInInnerLoop ? call("elementsOf", source) : source}, ${write}]`;
  }

  function declare(): Code {
    const skipPass = pipeline && declareSkipPass(pipeline, makeLoop, module);
    const picking =
      needsPicking(join) || !sides[0].isFixed ? pickingOf(join, makeLoop, module) : undefined;
    const declared = sides.map(declareInput);
    const isMerge = join.kind === "merge join";
    const offsets = sides.map(({ recordOffset }) => recordOffset ?? 0);
    const spec = data({
      ...(isMerge ? { keyLength: key.length } : keyFunctions("join", key.length, module).spec),
      leftSize: sides[0].isFixed ? sides[0].layout.size : 0,
      rightSize: sides[1].layout.size,
      keepsLeft: key.keeps[0] || undefined,
      keepsRight: key.keeps[1] || undefined,
      sortsRight: join.sortsRight || undefined,
      recordOffsets: offsets.some(Boolean) ? offsets : undefined,
    });
    const operator = isMerge ? "MergeJoin" : picking ? "PickingJoin" : "HashJoin";
    return module.object("joined", construct(operator, ...declared, spec, picking ?? skipPass));
  }

  return { makeLoop, declare };
}

/** Whether equal keys are not all that makes a pair a row of the result. */
export function needsPicking(join: JoinOperator): boolean {
  return picksMatches(join) || join.residual.length > 0;
}

function takesOnlyFirst({ type, window, residual }: JoinOperator): boolean {
  return residual.length === 0 && !window?.offset && (onlyTestsRight(type) || window?.count === 1);
}

/** The runtime's `Picking` for a join. */
function pickingOf(
  { type, window, residual, subquery }: JoinOperator,
  makeLoop: LoopMaker,
  module: Module,
): Code {
  const most = Math.min(window?.count ?? Infinity, onlyTestsRight(type) ? 1 : Infinity);
  const declareTest = (condition: Expr): Code => {
    const row = newRow(module, makeLoop);
    return declareForRow(row, "is match", shortText(condition), isTrue(condition, row)).name;
  };
  return data({
    isMatch: residual.length > 0 ? declareTest(conjunction(residual)) : undefined,
    offset: window?.offset || undefined,
    most: most < Infinity ? most : undefined,
    isAnti: type === "anti" || undefined,
    subquery,
  });
}

/** `owners` has the side of each scan that a column has been traced to. */
function pairLoop(sides: readonly JoinSide[], owners: Map<ScanOperator, JoinSide>): Loop {
  const sideOf = (column: Column): JoinSide => sides[sides[0].has(column) ? 0 : 1];
  const scanOf = (column: Column): ScanOperator | undefined => {
    const scan = sideOf(column).scanOf(column);
    if (scan) owners.set(scan, sideOf(column));
    return scan;
  };
  const recordOf = (scan: ScanOperator): ScannedRecord =>
    (owners.get(scan) as JoinSide).recordOf(scan);
  const fieldsIn = memoized((scan: ScanOperator) => new RecordFields(recordOf(scan), scan));
  const fieldsOf = (column: Column): RecordFields | undefined => {
    const scan = scanOf(column);
    return scan && fieldsIn(scan);
  };
  return {
    batch: { name: js`left`, type: "Pairs" },
    columns: {
      read: (column, row, options) =>
        fieldsOf(column)?.read(column, row, options) ?? sideOf(column).read(column),
      settle: (column, row) => fieldsOf(column)?.settle(column, row),
      isNumeric: (column, row) => fieldsOf(column)?.isNumeric(column, row),
      locate: (column, row, type) => fieldsOf(column)?.locate(column, row, type),
      find: (column, row) => fieldsOf(column)?.find(column, row),
    },
    definitionOf: (column) => sideOf(column).definitionOf(column),
    scanOf,
    recordOf,
    wholeRecord: (form) => sides[0].wholeRecord(form),
    bindings: () => ({
      outer: sides.flatMap(({ bindings }) => bindings.outer),
      inner: sides.flatMap(({ bindings }) => bindings.inner),
    }),
  };
}
