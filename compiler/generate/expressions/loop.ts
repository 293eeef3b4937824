// The functions that are made from the body of a loop.

import { type Binding, ROW, SETTINGS, THREAD, withBindings } from "../../js/bindings.ts";
import { call, type Code, js } from "../../js/code.ts";
import type { Parameter, TypeName } from "../../js/module.ts";
import type { Row } from "./row.ts";

export const OUT: Parameter = { name: js`out`, type: "RowBuffer" };

const THREAD_SETTINGS: Binding = [SETTINGS, js`${THREAD}.settings`];

/** The statements that run a body for each row of a batch. */
export function forEachRow(row: Row, outside: readonly Binding[] = []): Code {
  const batch = row.loop.batch.name;
  const header = js`let row = ${batch}.row; row < ${batch}.count; ${batch}.row = ++row`;
  return around(row, row.body, (inner) => js`for (${header}) {\n${inner}\n}`, outside);
}

/** Declares a function that runs a body for each row of a batch, and gives its name. */
export function declareLoop(row: Row, name: string, doc: string, into?: Parameter): Code {
  const body = forEachRow(row, [THREAD_SETTINGS]);
  const parameters = [row.loop.batch, ...(into ? [into] : []), ...threadFor(body, "ThreadContext")];
  return row.module.function(name, { doc, parameters, body });
}

/** Declares a function that runs a body on a batch's current row, and returns `result`. */
export function declareForRow(
  row: Row,
  name: string,
  doc: string,
  result?: Code,
): { name: Code; call: Code } {
  const inner = js`${[row.body, result && js`return ${result};`]}`;
  const body = around(row, inner, (code) => code, [THREAD_SETTINGS, [ROW]]);
  const needsAll = [inner, ...row.setup].some((code) => code.uses(THREAD));
  const parameters = [
    row.loop.batch,
    ...threadFor(body, needsAll ? "ThreadContext" : "WithSettings"),
  ];
  const declared = row.module.helper(name, { doc, parameters, body });
  return { name: declared, call: call(declared, ...parameters.map((one) => one.name)) };
}

function around(row: Row, body: Code, wrap: (inner: Code) => Code, outside: readonly Binding[]) {
  const { outer, inner } = row.loop.bindings();
  const batch = row.loop.batch.name;
  const loop = js`${[...row.setup, wrap(withBindings(inner, batch, body))]}`;
  return withBindings([...outside, ...outer], batch, loop);
}

function threadFor(body: Code, type: TypeName): Parameter[] {
  return body.uses(THREAD) ? [{ name: THREAD, type }] : [];
}
