import type { Span } from "../../diagnostics/diagnostic.ts";
import { textLiteral } from "../../functions/literals.ts";
import type { Literal } from "../../ir/expr.ts";
import type { TextType } from "../../ir/types.ts";
import type { CodePage } from "../../text/code-page.ts";
import type { Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import * as messages from "../../diagnostics/messages/check.ts";

export interface TextSubject {
  readonly operand: Operand;
  readonly type: TextType;
}

const MAX_LITERAL_MEBIBYTES = 256;

export function encodeText(
  text: string,
  page: CodePage,
  span: Span,
  scope: Scope,
): Uint8Array | undefined {
  const bytes: number[] = [];
  // Some editors save an accent apart from its letter.
  for (const character of text.normalize()) {
    const byte = page.byteOf(character);
    if (byte === undefined) return scope.report(messages.notInPage(character, page.name), span);
    bytes.push(byte);
  }
  return Uint8Array.from(bytes);
}

/** Brings a literal to its field's length with `padding`, or leaves it short if there is none. */
export function fitLiteral(
  bytes: Uint8Array,
  { padding, span }: { readonly padding?: number; readonly span: Span },
  subject: TextSubject,
  scope: Scope,
): Literal | undefined {
  const { length, page, nulsAreBlanks } = subject.type;
  const size = Math.max(bytes.length, padding === undefined ? 0 : length);
  if (!reserve(size, span, scope)) return undefined;
  const fitted = new Uint8Array(size).fill(padding ?? 0);
  fitted.set(bytes);

  const isPadding = (byte: number) => byte === page.blank || (nulsAreBlanks && byte === 0);
  const used = fitted.findLastIndex((byte) => !isPadding(byte)) + 1;
  fitted.fill(page.blank, used);
  warnIfTooLong(used, subject, span, scope);
  const end = Math.max(used, length);
  return textLiteral(end < size ? fitted.slice(0, end) : fitted, subject.type);
}

/** Enforces a limit, since many literals that are padded to a long field would exhaust memory. */
function reserve(size: number, span: Span, scope: Scope): boolean {
  const limit = MAX_LITERAL_MEBIBYTES * 2 ** 20;
  if (scope.state.literalBytes > limit) return false;
  scope.state.literalBytes += size;
  if (scope.state.literalBytes <= limit) return true;
  scope.report(messages.literalsTooLarge(MAX_LITERAL_MEBIBYTES), span);
  return false;
}

export function warnIfTooLong(
  length: number,
  subject: TextSubject,
  span: Span,
  scope: Scope,
): void {
  const { operand, type } = subject;
  if (length <= type.length) return;
  scope.report(messages.tooLong(length, operand.name, type.length, type.isHex), span, operand);
}
