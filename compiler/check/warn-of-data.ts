import * as messages from "../diagnostics/messages/check.ts";
import { dependsOnCount, hasVariableRecords } from "../ir/nullability.ts";
import type { FieldOperand } from "../ir/operand.ts";
import { describeOperand } from "./operands.ts";
import type { Scope, Side } from "./scope.ts";

/** Warns where a sound query is likely to get a wrong answer from this data. */
export function warnOfData(scope: Scope): void {
  warnOfNulPadding(scope);
  for (const side of scope.sides) {
    warnOfTextTransfer(side, scope);
    warnOfShortRecords(side, scope);
  }
}

function warnOfNulPadding(scope: Scope): void {
  for (const [operand, span] of scope.compared) {
    const { type, element, side } = operand;
    if (type.kind !== "text" || type.isHex || type.nulsAreBlanks || element.field.isGroup) continue;
    if (scope.sides[side].resolved.isNulPadded(element)) {
      scope.report(messages.nulPadding(operand.name), span);
    }
  }
}

function warnOfTextTransfer(side: Side, scope: Scope): void {
  if (side.source.attributes.recfm !== "TEXT") return;
  const [first] = readWhere(side, scope, ({ element }) =>
    ["packed", "binary", "float"].includes(element.field.storage.kind),
  );
  if (!first) return;
  const [operand, span] = first;
  scope.report(messages.binaryInText(describeOperand(operand)), span, operand);
}

function warnOfShortRecords(side: Side, scope: Scope): void {
  if (hasVariableRecords(side.source)) return;
  const { lrecl } = side.source.attributes;
  const endOf = ({ element }: FieldOperand) => element.offset + element.field.length;
  const beyond = readWhere(
    side,
    scope,
    (one) => !dependsOnCount(one.element) && endOf(one) > lrecl,
  );
  if (beyond.length === 0) return;
  const [operand, span] = beyond[0];
  const message = messages.pastRecordEnd(operand.name, endOf(operand), lrecl, beyond.length - 1);
  scope.report(message, span, operand);
}

function readWhere({ index }: Side, scope: Scope, test: (operand: FieldOperand) => boolean) {
  return [...scope.read].filter(([operand]) => operand.side === index && test(operand));
}
