import type { Field, NamedCondition } from "../layout.ts";
import { bitCondition } from "../parsing/bit-condition.ts";
import type { Statement } from "./statements.ts";
import type { Equate } from "./symbols.ts";
import { valueConditions, type NumericEquate } from "./value-conditions.ts";

const BYTE = /^(X'[0-9A-F]{1,2}'|B'[01]{1,8}')$/;
const BYTES = /^(X'[0-9A-F]{1,8}'|B'[01]{1,32}')$/;
/** IBM's names for the masks X'80' to X'01'. */
const BIT_NUMBER = /^BIT[0-7]$/;

/** Turns the EQUs that follow a field into named conditions on that field. */
export class Conditions {
  private readonly found: NamedCondition[] = [];
  /** The numeric EQUs after each field. `valueConditions` decides later which are codes. */
  private readonly equatesByField = new Map<Field, NumericEquate[]>();
  /** The field and value of each numeric EQU, by name. */
  private readonly numericEquates = new Map<string, { field: Field; value: number }>();
  /** The bit conditions by name, since a later EQU may define an alias for one. */
  private readonly bits = new Map<string, NamedCondition>();
  /** The masks named so far in each flag field, with the most recent last. */
  private readonly flags = new Map<Field, { masks: number[]; isFirstByte: boolean }>();

  all(): NamedCondition[] {
    const codes = [...this.equatesByField].flatMap(([field, equates]) =>
      valueConditions(field, equates),
    );
    const names = new Set(codes.map(({ name }) => name));
    return [...this.found.filter(({ name }) => !names.has(name)), ...codes];
  }

  /** Records an EQU that follows `field`. Returns true if it is a bit or a text condition. */
  add(statement: Statement, equate: Equate | undefined, field: Field | undefined): boolean {
    const { label: name, operands, span } = statement;
    const original = BIT_NUMBER.test(operands) ? undefined : this.bits.get(operands.toUpperCase());
    const mask = field && equate && this.maskOf(operands.toUpperCase(), equate, field);
    const text = /^C'([^']+)'$/i.exec(operands)?.[1];
    this.addNumericEquate(statement, mask ?? equate?.number, field, mask !== undefined);
    if (original) this.addBit({ ...original, name, span });
    else if (mask) this.addBit(this.placeBit(statement, field, mask));
    else if (text && field?.storage.kind === "char" && text.length === field.length) {
      const ranges = [{ from: { kind: "text", text } as const }];
      this.found.push({ name, field, span, test: { kind: "values", ranges } });
    } else return false;
    return true;
  }

  private addNumericEquate(
    { label: name, operands, span }: Statement,
    number: number | undefined,
    previous: Field | undefined,
    isMask: boolean,
  ): void {
    const text = operands.toUpperCase();
    const original = this.numericEquates.get(text);
    const spelling = BYTES.test(text) ? "bytes" : /^\d+$/.test(text) ? "decimal" : "derived";
    const isOwn = previous && holdsCodes(previous) && (spelling !== "derived" || isMask);
    const { field, value } = original ?? { field: isOwn ? previous : undefined, value: number };
    if (!field || value === undefined || BIT_NUMBER.test(name)) return;
    this.numericEquates.set(name, { field, value });
    const equates = this.equatesByField.get(field) ?? [];
    this.equatesByField.set(field, equates);
    equates.push({ name, span, value, spelling });
  }

  /**
   * Returns the bit mask that an EQU defines, if any. It may be written `X'80'`, `BIT0+BIT1` or
   * `FLAGS,X'80'`. The last form keeps the mask in the length attribute.
   */
  private maskOf(operands: string, equate: Equate, field: Field): number | undefined {
    if (!holdsFlags(field)) return undefined;
    const [value, length = ""] = operands.split(",");
    if (equate.relocatableTerms !== 0) {
      const isOfField = equate.number === field.offset && field.length === 1;
      return isOfField && BYTE.test(length) ? equate.explicitLength : undefined;
    }
    const isMask = (term: string) =>
      BYTE.test(term) || BIT_NUMBER.test(term) || this.bits.get(term)?.field.span === field.span;
    return value.split("+").every(isMask) && equate.number <= 0xff ? equate.number : undefined;
  }

  /**
   * Makes the condition for a bit. In a field of several bytes, a repeated mask means that the EQUs
   * have moved on to another byte, and the source does not say which.
   */
  private placeBit({ label: name, span }: Statement, field: Field, mask: number): NamedCondition {
    const { masks, isFirstByte } = this.flags.get(field) ?? { masks: [], isFirstByte: true };
    const isOneBit = (mask & (mask - 1)) === 0;
    const repeatsBit = isOneBit && masks.includes(mask) && masks.at(-1) !== mask;
    const isPlaced = field.length === 1 || (isFirstByte && !repeatsBit);
    this.flags.set(field, {
      masks: [...masks.filter((one) => one !== mask), mask],
      isFirstByte: isPlaced,
    });
    return isPlaced
      ? bitCondition(name, span, field, mask)
      : { name, span, field, test: { kind: "unplaced", mask } };
  }

  private addBit(condition: NamedCondition): void {
    this.bits.set(condition.name, condition);
    this.found.push(condition);
  }
}

function holdsFlags({ storage, length }: Field): boolean {
  return storage.kind === "hex" || (length === 1 && /^(char|binary)$/.test(storage.kind));
}

function holdsCodes(field: Field): boolean {
  return field.length <= 4 && (holdsFlags(field) || field.storage.kind === "binary");
}
