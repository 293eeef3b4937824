// A job's parameters. The code for a value uses `SETTINGS`, and is the same for a whole run, so it
// belongs before a loop.

import { rangeOf } from "../functions/entries/conversions.ts";
import { isWide, MOST_UTF8_BYTES, textWidth } from "../functions/typing.ts";
import type { ParameterPart } from "../ir/output.ts";
import type { DeclaredParameter, Program } from "../ir/program.ts";
import type { ScalarType, TextType, Type } from "../ir/types.ts";
import { SETTINGS } from "../js/bindings.ts";
import { call, type Code, data, hex, js } from "../js/code.ts";
import type { Module } from "../js/module.ts";
import { type CodePage, UNICODE } from "../text/code-page.ts";
import { numberText } from "../text/spelling.ts";
import { charactersOf } from "./expressions/tables.ts";
import { placeOfBuffer, type Value } from "./expressions/value.ts";

/** The value of `Program.parameters[index]` in the form of its type. It is never NULL. */
export function parameterValue(index: number, type: ScalarType): Code {
  return call(isWide(type) ? "exactParameter" : "numberParameter", SETTINGS, index);
}

/** A text parameter as `{ bytes, view, used }`, padded with blanks to `type.length`. */
export function parameterText(index: number, { page, length }: TextType): Code {
  return call("textParameter", SETTINGS, index, page.name, length, hex(page.blank));
}

/** A parameter as a template writes it. */
export function shownParameter(index: number, declared: Type): Value {
  if (declared.kind !== "text") {
    return { kind: "scalar", type: declared, code: parameterValue(index, declared) };
  }
  const length = MOST_UTF8_BYTES * textWidth({ type: declared });
  const type = { ...declared, page: UNICODE, length };
  // Only the bytes in use are read, so they need no padding.
  const text = parameterText(index, { ...type, length: 0 });
  return { kind: "text", type, place: placeOfBuffer(text, length), used: js`${text}.used` };
}

/** A parameter in a template, with the code page of that template's `FB` records. */
type TemplateUse = ParameterPart & { readonly page?: CodePage };

/** The runtime's `ParameterSpec` for each parameter, by which a job checks its values. */
export function parameterSpecs({ parameters, statements }: Program, module: Module) {
  if (parameters.length === 0) return undefined;
  const uses = statements.flatMap(({ output }): TemplateUse[] => {
    if (output.kind !== "template") return [];
    const { header, detail, breaks, footer, fixed } = output;
    const parts = [...header, ...detail, ...breaks.flatMap(({ lines }) => lines), ...footer].flat();
    return parts.flatMap((part) =>
      part.kind === "parameter" ? { ...part, page: fixed?.page } : [],
    );
  });
  return parameters.map((parameter, index) => {
    const { name, typeName, type } = parameter;
    const own = uses.filter((use) => use.index === index);
    const limits = limitsOf(parameter, own, module);
    return data({ name, typeName, default: parameter.default, kind: type.kind, ...limits });
  });
}

function limitsOf(
  { type, pages }: DeclaredParameter,
  uses: readonly TemplateUse[],
  module: Module,
) {
  if (type.kind === "decimal") {
    const [least, most] = rangeOf(type).map((bound) => numberText(bound, type.scale));
    return { scale: type.scale, least, most };
  }
  if (type.kind !== "text") return "scale" in type ? { scale: type.scale } : {};
  const width = textWidth({ type });
  const needed = [...pages, ...uses.flatMap(({ page }) => page ?? [])];
  const tables = needed
    .filter((page) => page !== UNICODE)
    .map((page) => [page.name, charactersOf(page, module)] as const);
  const forms = new Set(uses.flatMap(({ form }) => (form && form !== "QUOTED" ? form : [])));
  const mayOverflow = type.page === UNICODE && type.length < MOST_UTF8_BYTES * width;
  return {
    width,
    mostBytes: mayOverflow ? type.length : undefined,
    pages: Object.fromEntries(tables),
    forms: forms.size > 0 ? [...forms] : undefined,
  };
}
