import { calendarDate } from "../../../runtime/values/calendar.ts";
import { ordinalDate } from "../../../runtime/values/dates.ts";
import { dateLiteral } from "../../functions/literals.ts";
import type { Literal } from "../../ir/expr.ts";
import type { NumberLiteral, TextLiteral } from "../../syntax/tree.ts";
import type { Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import * as messages from "../../diagnostics/messages/check.ts";

const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const COMPACT_DATE = /^(\d{4})(\d\d)(\d\d)$/;

/** A fixed date as the number yyyyddd, or 0 for "no date". */
export function convertDate(
  syntax: TextLiteral | NumberLiteral,
  operand: Operand,
  scope: Scope,
): Literal | undefined {
  const written = syntax.kind === "text" ? syntax.text.trim() : spellWhole(syntax);
  const isIso = ISO_DATE.test(written);
  if (isIso) scope.noteExtension("a date written YYYY-MM-DD", syntax.span);
  const date = isIso ? readDate(ISO_DATE, written) : readJulian(written);
  if (!Number.isNaN(date)) return dateLiteral(date);

  const meant = readDate(COMPACT_DATE, written) || undefined;
  const message = isIso ? messages.noSuchDay(written) : messages.notADate(operand.name, meant);
  return scope.report(message, syntax.span, operand);
}

function spellWhole({ unscaled, scale }: NumberLiteral): string {
  return scale === 0 ? String(unscaled) : "";
}

function readDate(form: RegExp, written: string): number {
  const [, year, month, day] = form.exec(written) ?? [];
  return calendarDate(Number(year), Number(month), Number(day));
}

/** Pseudo-dates such as 1998000 and 1999366 pass, as they do in the data. */
function readJulian(written: string): number {
  return /^(?:0+|[1-9]\d{6})$/.test(written) ? ordinalDate(Number(written)) : NaN;
}
