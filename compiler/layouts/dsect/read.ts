import type { Diagnostics, SourceFile, Span } from "../../diagnostics/diagnostic.ts";
import * as messages from "../../diagnostics/messages/layouts.ts";
import type { Declarations, Field } from "../layout.ts";
import { attempt, fail, tryParse } from "../parsing/failure.ts";
import type { Library } from "../parsing/library.ts";
import { Conditions } from "./conditions.ts";
import { bytesConstant, type Constant, parseConstants } from "./constants.ts";
import type { Symbols } from "./expression.ts";
import { parseCnop, parseOrg } from "./location-counter.ts";
import { Operands } from "./operands.ts";
import {
  CONTROL_SECTION,
  IGNORED_OPERATIONS,
  recordStatements,
  variableSymbolIn,
} from "./preprocess.ts";
import { Section } from "./section.ts";
import type { Statement } from "./statements.ts";
import { SymbolTable } from "./symbols.ts";

const MACRO_LOGIC = /^(AIFB?|AGOB?|ANOP|ACTR|AREAD|(SET|GBL|LCL)[ABC]|SET[AC]F|MEXIT|MNOTE)$/;
/** Matches an operand such as `0CL(RECLEN)`. It reserves nothing, so it may use a later symbol. */
const COMPUTED_OVERLAY = /^0+[A-Z]+L\([^,]*$/i;

export function readDsect(file: SourceFile, library: Library): Declarations {
  const { diagnostics } = library;
  const statements = recordStatements(file, library);
  const assembler = new Assembler(new SymbolTable(statements), diagnostics);
  for (const statement of statements) attempt(diagnostics, () => assembler.assemble(statement));
  return assembler.finish();
}

class Assembler {
  private readonly table: SymbolTable;
  private readonly diagnostics: Diagnostics;
  private readonly sections = new Map<string, Section>();
  private readonly conditions = new Conditions();
  private readonly deferred: (() => void)[] = [];
  private current?: Section;
  /** Whether any section has reserved storage yet. `SELECT *` covers the first one that does. */
  private hasStorage = false;
  private hasUndecoded = false;
  /** The most recent field, which any EQUs that follow it describe. */
  private previous?: Field;

  constructor(table: SymbolTable, diagnostics: Diagnostics) {
    this.table = table;
    this.diagnostics = diagnostics;
  }

  assemble(statement: Statement): void {
    const { label, operation, span } = statement;
    if (IGNORED_OPERATIONS.test(operation)) return;
    refuseMacroLogic(statement);
    if (operation === "DSECT" || CONTROL_SECTION.test(operation)) return this.start(label, span);
    if (operation === "EQU") return this.equate(statement);

    const section = this.section(span);
    // A listing may omit statements, but its locations still include their storage.
    if (statement.location !== undefined) section.moveTo(statement.location, span);
    const symbols = this.table.at(section.location);
    this.previous = undefined;
    switch (operation) {
      case "DS":
      case "DC":
        return this.declare(statement, section, symbols);
      case "CCW":
      case "CCW0":
      case "CCW1":
        return this.reserve(statement, section, [bytesConstant(1, 8, 8)]);
      case "ORG":
        return section.moveTo(parseOrg(operandsOf(statement), symbols, section), span);
      case "CNOP":
        return section.moveTo(parseCnop(operandsOf(statement), symbols, section), span);
      default:
        fail(messages.unknownOperation(operation || label), span);
    }
  }

  /** Each DSECT is an alternative view of the record, starting at offset 0. */
  finish(): Declarations {
    this.table.forgetFailures();
    for (const complete of this.deferred) attempt(this.diagnostics, complete);
    const sections = [...this.sections.values()].map((section) => section.finish());
    const length = sections.reduce((longest, section) => Math.max(longest, section.length), 0);
    return {
      length,
      fields: sections.flatMap((section) => section.fields),
      conditions: this.conditions
        .all()
        .filter(({ field }) => field.offset + field.length <= length),
    };
  }

  /** Starts a section, or resumes it if its name was used before. */
  private start(name: string, span: Span): void {
    if (!this.sections.has(name)) {
      this.table.define(name, { number: 0, relocatableTerms: 1, length: 1 }, span);
      this.sections.set(name, new Section(name, span, !this.hasStorage));
    }
    this.current = this.sections.get(name);
    this.previous = undefined;
  }

  /** Returns the current section. Statements before the first DSECT go in an unnamed one. */
  private section(span: Span): Section {
    if (!this.current) this.sections.set("", (this.current = new Section("", span, true)));
    return this.current;
  }

  private declare(statement: Statement, section: Section, symbols: Symbols): void {
    const { label, operands, span } = statement;
    const parse = () => parseConstants(operandsOf(statement), symbols);
    const constants = COMPUTED_OVERLAY.test(operands) ? tryParse(parse) : parse();
    if (constants) return this.reserve(statement, section, constants);

    this.table.define(label, { number: section.location, relocatableTerms: 1 }, span);
    const complete = section.reserveOverlay(label, span);
    this.deferred.push(() => complete(parse()[0]));
  }

  private reserve(
    { label, span }: Statement,
    section: Section,
    [first, ...rest]: Constant[],
  ): void {
    const field = section.reserve(label, first, span);
    for (const constant of rest) section.reserve("", constant, span);
    this.previous = field;
    this.hasStorage ||= section.highest > 0;
    const length = first.bits === undefined ? field.length : undefined;
    this.table.define(label, { number: field.offset, relocatableTerms: 1, length }, span);
    if (label && first.undecoded && !this.hasUndecoded) {
      this.hasUndecoded = true;
      this.diagnostics.report(messages.undecodedField(label, first.undecoded, "HEX"), span);
    }
  }

  private equate(statement: Statement): void {
    const { label, operands, span, isInControlSection } = statement;
    const location = isInControlSection ? undefined : (this.current?.location ?? 0);
    const equate = this.table.equate(statement, this.table.at(location));
    this.table.define(label, equate, span);
    if (!label || isInControlSection || this.conditions.add(statement, equate, this.previous))
      return;

    const { number: offset = -1, relocatableTerms, explicitLength: length = 0 } = equate ?? {};
    if (relocatableTerms !== 1 || offset < 0 || length <= 0) return;
    const storage = { kind: /,C'[XB]'$/i.test(operands) ? "hex" : "char" } as const;
    this.section(span).overlay(label, { offset, length, storage, span }, false);
  }
}

function operandsOf({ operands, operandSpan }: Statement): Operands {
  return new Operands(operands, operandSpan);
}

function refuseMacroLogic(statement: Statement): void {
  const { label, operation, span } = statement;
  if (MACRO_LOGIC.test(operation)) fail(messages.macroLogic(operation), span);
  const variable = variableSymbolIn(statement);
  if (variable) fail(messages.macroLogic(`the variable ${variable}`), span);
  if (label && !/^[A-Z@#$_][\w@#$]*$/.test(label)) fail(messages.expected("a label", label), span);
}
