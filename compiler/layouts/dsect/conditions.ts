import { bitCondition } from "../bits.ts";
import type { Field, NamedCondition } from "../layout.ts";
import { codeConditions, type Constant } from "./codes.ts";
import type { Statement } from "./statements.ts";
import type { Equate } from "./symbols.ts";

const BYTE = /^(X'[0-9A-F]{1,2}'|B'[01]{1,8}')$/;
const BYTES = /^(X'[0-9A-F]{1,8}'|B'[01]{1,32}')$/;
/** IBM's names for the masks X'80' to X'01'. */
const BIT_NUMBER = /^BIT[0-7]$/;

/** The conditions that the EQUs after a field stand for. */
export class Conditions {
  private readonly found: NamedCondition[] = [];
  /** The numbers that are named after each field, which may turn out to be its codes. */
  private readonly runs = new Map<Field, Constant[]>();
  /** The field and value of each of them. */
  private readonly constants = new Map<string, { field: Field; value: number }>();
  /** By name, since an EQU may give a bit a second one. */
  private readonly bits = new Map<string, NamedCondition>();
  /** The masks named so far in each flag field, the latest last. */
  private readonly flags = new Map<Field, { masks: number[]; isFirstByte: boolean }>();

  all(): NamedCondition[] {
    const codes = [...this.runs].flatMap(([field, run]) => codeConditions(field, run));
    const names = new Set(codes.map(({ name }) => name));
    return [...this.found.filter(({ name }) => !names.has(name)), ...codes];
  }

  /** Whether the EQU is a condition. `field` is the one before it. */
  add(statement: Statement, equate: Equate | undefined, field: Field | undefined): boolean {
    const { label: name, operands, span } = statement;
    const original = BIT_NUMBER.test(operands) ? undefined : this.bits.get(operands.toUpperCase());
    const mask = field && equate && this.maskOf(operands.toUpperCase(), equate, field);
    const text = /^C'([^']+)'$/i.exec(operands)?.[1];
    this.noteConstant(statement, mask ?? equate?.number, field, mask !== undefined);
    if (original) this.addBit({ ...original, name, span });
    else if (mask) this.addBit(this.placeBit(statement, field, mask));
    else if (text && field?.storage.kind === "char" && text.length === field.length) {
      const ranges = [{ from: { kind: "text", text } as const }];
      this.found.push({ name, field, span, test: { kind: "values", ranges } });
    } else return false;
    return true;
  }

  private noteConstant(
    { label: name, operands, span }: Statement,
    number: number | undefined,
    previous: Field | undefined,
    isMask: boolean,
  ): void {
    const text = operands.toUpperCase();
    const original = this.constants.get(text);
    const spelling = BYTES.test(text) ? "bytes" : /^\d+$/.test(text) ? "decimal" : "derived";
    const isOwn = previous && holdsCodes(previous) && (spelling !== "derived" || isMask);
    const { field, value } = original ?? { field: isOwn ? previous : undefined, value: number };
    if (!field || value === undefined || BIT_NUMBER.test(name)) return;
    this.constants.set(name, { field, value });
    const run = this.runs.get(field) ?? [];
    this.runs.set(field, run);
    run.push({ name, span, value, spelling });
  }

  /** `X'80'`, `BIT0+BIT1`, or `FLAGS,X'80'`, which keeps the mask in the length attribute. */
  private maskOf(operands: string, equate: Equate, field: Field): number | undefined {
    if (!holdsFlags(field)) return undefined;
    const [value, length = ""] = operands.split(",");
    if (equate.locations !== 0) {
      const isOfField = equate.number === field.offset && field.length === 1;
      return isOfField && BYTE.test(length) ? equate.explicitLength : undefined;
    }
    const isMask = (term: string) =>
      BYTE.test(term) || BIT_NUMBER.test(term) || this.bits.get(term)?.field.span === field.span;
    return value.split("+").every(isMask) && equate.number <= 0xff ? equate.number : undefined;
  }

  /** When the masks after a wider field start over, they have gone on to another of its bytes. */
  private placeBit({ label: name, span }: Statement, field: Field, mask: number): NamedCondition {
    const { masks, isFirstByte } = this.flags.get(field) ?? { masks: [], isFirstByte: true };
    const isOneBit = (mask & (mask - 1)) === 0;
    const startsOver = isOneBit && masks.includes(mask) && masks.at(-1) !== mask;
    const isPlaced = field.length === 1 || (isFirstByte && !startsOver);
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
