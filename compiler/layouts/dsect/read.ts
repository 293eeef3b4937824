import type { SourceFile, Span } from "../../diagnostics/diagnostic.ts";
import {
  declaredTwice,
  expected,
  macroLogic,
  unknownOperation,
} from "../../diagnostics/messages/layouts.ts";
import { bitCondition } from "../bits.ts";
import { attempt, fail, Mistake } from "../cursor.ts";
import { layoutName } from "../find-layout.ts";
import type { Declarations, Field, NamedCondition } from "../layout.ts";
import type { Library } from "../library.ts";
import { parseConstant } from "./constants.ts";
import { type Definition, parseExpression, type Symbols } from "./expression.ts";
import { Operands } from "./operands.ts";
import { Section } from "./section.ts";
import { type Statement, statementsOf } from "./statements.ts";

const IDLE = /^(SPACE|EJECT|TITLE|PRINT|PUSH|POP|USING|DROP|END|[AR]MODE|MEND|LTORG)$/;
const MACRO_LOGIC = /^(AIFB?|AGOB?|ANOP|ACTR|AREAD|(SET|GBL|LCL)[ABC]|SET[AC]F|MEXIT|MNOTE)$/;
const ONE_BYTE = /^(X'[0-9A-F]{1,2}'|B'[01]{1,8}')(,|$)/i;

export function readDsect(file: SourceFile, library: Library): Declarations {
  const assembler = new Assembler(library);
  assembler.assemble(file);
  return assembler.finish();
}

class Assembler implements Symbols {
  readonly #library: Library;
  readonly #symbols = new Map<string, Definition | undefined>();
  readonly #sections = new Map<string, Section>();
  readonly #conditions: NamedCondition[] = [];
  /** By name, since an EQU may give a bit a second one. */
  readonly #bits = new Map<string, NamedCondition>();
  /** The masks named so far in each flag field, the latest last. */
  readonly #flags = new Map<Field, { masks: number[]; isFirstByte: boolean }>();
  #current?: Section;
  /** `*` is the first section that has any. */
  #hasStorage = false;
  /** The field that an EQU after it describes. */
  #previous?: Field;

  constructor(library: Library) {
    this.#library = library;
  }

  get location(): number {
    return this.#current?.location ?? 0;
  }

  find(name: string): Definition | undefined {
    return this.#symbols.get(name);
  }

  assemble(file: SourceFile): void {
    let isPrototype = false;
    for (const statement of statementsOf(file)) {
      // MACRO and its prototype are only a wrapper, as long as the body has no logic.
      if (!isPrototype && statement.operation !== "MACRO") {
        attempt(this.#library.diagnostics, () => this.#statement(statement));
      }
      isPrototype = statement.operation === "MACRO";
    }
  }

  /** The DSECTs are alternatives, all at offset 0. */
  finish(): Declarations {
    const sections = [...this.#sections.values()].map((section) => section.finish());
    const length = sections.reduce((longest, section) => Math.max(longest, section.length), 0);
    return {
      length,
      fields: sections.flatMap((section) => section.fields),
      conditions: this.#conditions.filter(({ field }) => field.offset + field.length <= length),
    };
  }

  #statement(statement: Statement): void {
    const { label, operation, span, operandSpan } = statement;
    if (IDLE.test(operation)) return;
    if (MACRO_LOGIC.test(operation)) fail(macroLogic(operation), span);
    const text = `${label} ${operation} ${statement.operands}`.replaceAll("&&", "");
    const variable = /&[\w@#$]+/.exec(text);
    if (variable) fail(macroLogic(`the variable ${variable[0]}`), span);
    if (label && !/^[A-Z@#$_][\w@#$]*$/.test(label)) fail(expected("a label", label), span);

    const operands = new Operands(statement.operands, operandSpan);
    switch (operation) {
      case "DSECT":
      case "CSECT":
      case "RSECT":
        return this.#startSection(label, span);
      case "DS":
      case "DC":
        return this.#reserve(label, operands, span);
      case "ORG":
        return this.#org(operands, span);
      case "EQU":
        return this.#equate(statement, operands);
      case "COPY": {
        const name = layoutName(operands.expect("name", "the name of a member"));
        return this.#library.include([name], operandSpan, (file) => this.assemble(file));
      }
      default:
        fail(unknownOperation(operation || label), span);
    }
  }

  /** Naming a section again resumes it. */
  #startSection(name: string, span: Span): undefined {
    if (!this.#sections.has(name)) {
      this.#define(name, { number: 0, locations: 1, length: 1 }, span);
      this.#sections.set(name, new Section(name, span, !this.#hasStorage));
    }
    this.#current = this.#sections.get(name);
    this.#previous = undefined;
  }

  /** Statements before any DSECT are in a nameless one. */
  #section(span: Span): Section {
    if (!this.#current) this.#sections.set("", (this.#current = new Section("", span, true)));
    return this.#current;
  }

  #reserve(label: string, operands: Operands, span: Span): void {
    const section = this.#section(span);
    const field = section.reserve(label, parseConstant(operands, this), span);
    this.#define(label, { number: field.offset, locations: 1, length: field.length }, span);
    this.#previous = field;
    this.#hasStorage ||= section.highest > 0;
    while (operands.accept(",")) section.reserve("", parseConstant(operands, this), span);
    operands.expectEnd();
  }

  /** `ORG [location][,boundary[,offset]]`. Without a location it goes to the highest so far. */
  #org(operands: Operands, span: Span): void {
    const section = this.#section(span);
    const optional = () =>
      /^,?$/.test(operands.next) ? undefined : parseExpression(operands, this);
    const target = optional();
    if (target && target.locations !== 1) operands.fail("it is not a location in the DSECT");
    const [boundary, offset] = [0, 1].map(() => (operands.accept(",") ? optional()?.number : 0));
    operands.expectEnd();
    const step = Math.max(1, boundary ?? 1);
    const location = Math.ceil((target?.number ?? section.highest) / step) * step + (offset ?? 0);
    if (location < 0) operands.fail("it is before the start of the DSECT");
    section.moveTo(location, span);
    this.#previous = undefined;
  }

  #equate({ label, operands: text, span }: Statement, operands: Operands): void {
    const definition = this.#tryEquate(operands);
    this.#define(label, definition, span);
    const flags = this.#previous;
    if (!label) return;
    const character = /^C'([^']+)'$/i.exec(text)?.[1];
    const original = this.#bits.get(text.toUpperCase());
    if (original) {
      this.#conditions.push({ ...original, name: label, span });
    } else if (flags && definition?.number && ONE_BYTE.test(text) && holdsFlags(flags)) {
      this.#nameBit(label, span, flags, definition.number);
    } else if (character?.length === flags?.length && flags?.storage.kind === "char" && character) {
      const ranges = [{ from: { kind: "text", text: character } as const }];
      this.#conditions.push({ name: label, field: flags, span, test: { kind: "values", ranges } });
    } else if (definition?.locations === 1 && definition.isSized && definition.number >= 0) {
      const { number: offset, length } = definition;
      const storage = { kind: /,C'[XB]'$/i.test(text) ? "hex" : "char" } as const;
      this.#section(span).overlay(label, { offset, length, storage, span }, false);
    }
  }

  /** When the masks after a wider field start over, they have gone on to another of its bytes. */
  #nameBit(name: string, span: Span, flags: Field, mask: number): void {
    const { masks, isFirstByte } = this.#flags.get(flags) ?? { masks: [], isFirstByte: true };
    const isOneBit = (mask & (mask - 1)) === 0;
    const startsOver = isOneBit && masks.includes(mask) && masks.at(-1) !== mask;
    const isPlaced = flags.length === 1 || (isFirstByte && !startsOver);
    this.#flags.set(flags, {
      masks: [...masks.filter((one) => one !== mask), mask],
      isFirstByte: isPlaced,
    });
    const condition: NamedCondition = isPlaced
      ? bitCondition(name, span, flags, mask)
      : { name, span, field: flags, test: { kind: "unplaced", mask } };
    this.#bits.set(name, condition);
    this.#conditions.push(condition);
  }

  /** An EQU may name what comes later or is defined elsewhere. That matters only if it is used. */
  #tryEquate(operands: Operands): (Definition & { isSized: boolean }) | undefined {
    try {
      const value = parseExpression(operands, this);
      const hasLength = operands.accept(",") && !/^,?$/.test(operands.next);
      const length = hasLength ? parseExpression(operands, this).number : 0;
      return { ...value, length: Math.max(1, length), isSized: length > 0 };
    } catch (cause) {
      if (cause instanceof Mistake) return undefined;
      throw cause;
    }
  }

  #define(name: string, definition: Definition | undefined, span: Span): void {
    if (this.#symbols.has(name)) fail(declaredTwice(name), span);
    if (name) this.#symbols.set(name, definition);
  }
}

function holdsFlags({ storage, length }: Field): boolean {
  return storage.kind === "hex" || (length === 1 && /^(char|binary)$/.test(storage.kind));
}
