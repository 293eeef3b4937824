// Runs generated code in this process, on single records.

import vm from "node:vm";
import { Batch, SLACK } from "../../runtime/core/batch.ts";
import * as runtime from "../../runtime/linkable.ts";
import { declareForRow } from "../generate/expressions/loop.ts";
import { newRow } from "../generate/expressions/new-row.ts";
import type { Row } from "../generate/expressions/row.ts";
import { RecordLoop } from "../generate/records/record-loop.ts";
import type { Scan } from "../ir/relation.ts";
import { call, type Code, js } from "../js/code.ts";
import { type Declaration, Module } from "../js/module.ts";
import type { ScanOperator } from "../plan/physical.ts";

export interface NumberedRecord {
  readonly number: number;
  readonly bytes: Uint8Array;
}

/** Without `onInvalid`, invalid values are NULL. So are those of expressions that fail. */
export type RecordFunction<Result> = (
  record: NumberedRecord,
  onInvalid?: Batch["invalid"],
) => Result;

/** Stands for the number of a record that was counted from the file's end. */
const FAR_RECORD = 2 ** 31;

/** Compiles a value that `generate` makes of one of a scan's records, as a job would compute it. */
export function recordFunction<Result>(
  scan: Scan,
  generate: (row: Row, scan: ScanOperator) => Code,
): RecordFunction<Result> {
  const module = new Module();
  const used = [...scan.columns.keys()];
  const operator = { ...scan, id: 0, used, settled: [], unnests: [], ancestors: [], seeks: false };
  const needs = { scratchLength: 0, keepsStored: false, usesNumbers: false };
  const row = newRow(module, () => new RecordLoop(operator, needs)).fork("ignore");
  const { name } = declareForRow(row, "of record", "Reads one record.", generate(row, operator));
  const compiled = evaluate(name, module) as (records: Batch) => Result;
  return ({ bytes, number }, onInvalid) => {
    const room = Math.max(bytes.length, needs.scratchLength, scan.source.attributes.lrecl) + SLACK;
    const records = new Batch(new Uint8Array(2 * room));
    records.bytes.set(bytes);
    records.scratch = room;
    records.starts = Int32Array.of(0);
    records.lengths = Int32Array.of(bytes.length);
    records.firstRecord = number > 0 ? number : FAR_RECORD + number;
    if (onInvalid) records.invalid = onInvalid;
    return compiled(records);
  };
}

/** Compiles a module, and gives the value of an expression in it. */
export function evaluate(result: Code, module: Module): unknown {
  const body = js`${[...module.declarations.map(statementOf), js`return ${result};`]}`;
  const names = [...body.imports];
  return vm.compileFunction(body.text, names)(...names.map((one) => runtime[one]));
}

/** A job's declarations are printed by ts-morph, but that loads too slowly for this. */
function statementOf(declaration: Declaration): Code {
  if (declaration.kind === "constant") return js`const ${declaration.name} = ${declaration.value};`;
  const { name, parameters, body } = declaration;
  return js`function ${call(name, ...parameters.map((one) => one.name))} {\n${body}\n}`;
}
