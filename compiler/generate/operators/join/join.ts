import type { Column } from "../../../ir/expr.ts";
import type { Scan } from "../../../ir/relation.ts";
import { construct, data, js, type Code } from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import type { JoinOperator } from "../../../plan/physical.ts";
import { declareLoop, OUT } from "../../expressions/loop.ts";
import type { ColumnReader, Loop } from "../../expressions/row.ts";
import { keyFunctions } from "../key-functions.ts";
import { appendEntry, type Payload, type Rows } from "../rows.ts";
import { JoinKey } from "./key.ts";
import { RecordSide } from "./record-side.ts";
import { DecodedSide, type JoinSide } from "./side.ts";
import { declareSkipPass, type PipelineWork } from "./skip-pass.ts";

/** An input of a join. `scan` is set if its rows are records. */
export interface JoinInput {
  readonly rows: Rows;
  readonly payload: Payload;
  readonly scan?: Scan;
}

/** The pairs of a join. `pipeline` is the one that they go through. */
export function joinRows(
  join: JoinOperator,
  inputs: readonly JoinInput[],
  pipeline: PipelineWork,
  module: Module,
): Rows {
  const key = new JoinKey(join, module);
  const sides = inputs.map(({ rows, payload, scan }, side) =>
    scan
      ? new RecordSide(side, key, rows, scan, module)
      : new DecodedSide(side, key, rows, payload, module),
  );
  const makeLoop = (): Loop => pairLoop(sides);

  function declareInput(side: JoinSide, index: number): Code {
    const { row, fill } = side.finish();
    row.add(appendEntry(side.layout.size, [key.write(index, row), fill]));
    const doc = `Makes the join's ${side.name} entries: the key, and what is used after the join.`;
    const write = declareLoop(row, `key ${side.name} rows`, doc, OUT);
    return js`[${inputs[index].rows.declare()}, ${write}]`;
  }

  function declare(): Code {
    const skipPass = declareSkipPass(pipeline, makeLoop, module);
    const declared = sides.map(declareInput);
    const isMerge = join.kind === "merge join";
    const offsets = sides.map(({ recordOffset }) => recordOffset ?? 0);
    const spec = data({
      ...(isMerge ? { keyLength: key.length } : keyFunctions("join", key.length, module).spec),
      leftSize: sides[0].layout.size,
      rightSize: sides[1].layout.size,
      keepsLeft: key.keeps[0] || undefined,
      keepsRight: key.keeps[1] || undefined,
      sortsRight: join.sortsRight || undefined,
      recordOffsets: offsets.some(Boolean) ? offsets : undefined,
    });
    return module.object(
      "joined",
      construct(isMerge ? "MergeJoin" : "HashJoin", ...declared, spec, skipPass),
    );
  }

  return { makeLoop, declare };
}

function pairLoop(sides: readonly JoinSide[]): Loop {
  const readers = sides.map((side) => side.columns());
  const readerOf = (column: Column): ColumnReader => readers[sides[0].has(column) ? 0 : 1];
  return {
    batch: { name: js`left`, type: "Pairs" },
    columns: {
      read: (column, row, options) => readerOf(column).read(column, row, options),
      settle: (column, row) => readerOf(column).settle?.(column, row),
      isNumeric: (column, row) => readerOf(column).isNumeric?.(column, row),
      locate: (column, row, type) => readerOf(column).locate?.(column, row, type),
    },
    bindings: () => ({
      outer: sides.flatMap(({ bindings }) => bindings.outer),
      inner: sides.flatMap(({ bindings }) => bindings.inner),
    }),
  };
}
