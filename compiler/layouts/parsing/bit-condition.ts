import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Field, NamedCondition } from "../layout.ts";

/** Makes the condition that the bits of `mask` are set in one byte of a field. */
export function bitCondition(
  name: string,
  span: Span,
  flags: Field,
  mask: number,
  byte = 0,
): NamedCondition {
  // A bit test reads the first byte of a character or hex field. Any other byte needs a one-byte
  // field of its own.
  const isTestable = byte === 0 && !flags.date && /^(char|hex)$/.test(flags.storage.kind);
  const alone = {
    offset: flags.offset + byte,
    length: 1,
    date: undefined,
    varyingWithin: undefined,
  };
  const field: Field = isTestable ? flags : { ...flags, ...alone, storage: { kind: "hex" } };
  return { name, span, field, test: { kind: "bits", mask } };
}
