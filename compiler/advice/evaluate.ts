// Runs generated code in this process, on single records.

import vm from "node:vm";
import { Batch, SLACK } from "../../runtime/core/batch.ts";
import * as runtime from "../../runtime/linkable.ts";
import { call, type Code, js } from "../js/code.ts";
import type { Declaration, Module } from "../js/module.ts";

/** Compiles a module, and gives the value of an expression in it. */
export function evaluate(result: Code, module: Module): unknown {
  const body = js`${[...module.declarations.map(statementOf), js`return ${result};`]}`;
  const names = [...body.imports];
  return vm.compileFunction(body.text, names)(...names.map((one) => runtime[one]));
}

/** A batch of one record, with room to read `reach` bytes from its start. */
export function batchOf(record: Uint8Array, reach: number): Batch {
  const records = new Batch(new Uint8Array(Math.max(record.length, reach) + SLACK));
  records.bytes.set(record);
  records.starts = Int32Array.of(0);
  records.lengths = Int32Array.of(record.length);
  records.count = 1;
  return records;
}

/** A job's declarations are printed by ts-morph, but that loads too slowly for this. */
function statementOf(declaration: Declaration): Code {
  if (declaration.kind === "constant") return js`const ${declaration.name} = ${declaration.value};`;
  const { name, parameters, body } = declaration;
  return js`function ${call(name, ...parameters.map((one) => one.name))} {\n${body}\n}`;
}
