import type { ValueType } from "../../ir/operand.ts";
import type { Column } from "../../ir/program.ts";
import { call, hex, imported, js, type Code } from "../code.ts";
import { isWide } from "../reading.ts";
import type { Scope } from "../scope.ts";
import { indexOf, type TextValue, type Value } from "../value.ts";

/** A variable that holds a value beyond its row. It starts as NULL. */
export class Kept {
  readonly declaration: Code;
  readonly value: Value;
  private readonly name: Code;

  constructor(name: Code, type: ValueType) {
    this.name = name;
    if (type.kind === "text") {
      const { length, nulsAreBlanks, page } = type;
      const blank = nulsAreBlanks ? hex(page.blank) : undefined;
      this.declaration = js`const ${name} = new ${call("KeptText", length, blank)};`;
      const memory = { bytes: js`${name}.bytes`, view: js`${name}.view` };
      const place = { ...memory, base: js`0`, offset: 0, length };
      this.value = { kind: "text", type, place, isNull: js`${name}.isNull` };
    } else {
      this.declaration = js`${[isWide(type) ? js`/** @type {number | bigint} */` : undefined, js`let ${name} = NaN;`]}`;
      this.value = { kind: "scalar", type, code: name };
    }
  }

  /** An expression. NULL equals NULL here. */
  equals(value: Value): Code {
    return value.kind === "text"
      ? js`${this.name}.equals(${textArguments(value)})`
      : js`Object.is(${this.name}, ${value.code})`;
  }

  keep(value: Value): Code {
    return value.kind === "text"
      ? js`${this.name}.keep(${textArguments(value)});`
      : js`${this.name} = ${value.code};`;
  }

  keepExtreme(which: "MIN" | "MAX", value: Value): Code {
    if (value.kind === "text") {
      const method = which === "MIN" ? js`keepLeast` : js`keepGreatest`;
      return js`${this.name}.${method}(${textArguments(value)});`;
    }
    const least = value.type.kind === "date" ? "earliestOf" : "leastOf";
    const choose = imported(which === "MIN" ? least : "greatestOf");
    return js`${this.name} = ${choose}(${this.name}, ${value.code});`;
  }

  reset(): Code {
    return this.value.kind === "text" ? js`${this.name}.reset();` : js`${this.name} = NaN;`;
  }
}

function textArguments({ place, isNull }: TextValue): Code {
  return js`${place.view}, ${indexOf(place)}${isNull && js`, ${isNull}`}`;
}

/** Some of the previous row's columns. */
export class PreviousRow {
  private readonly kept = new Map<number, Kept>();

  constructor(columns: readonly Column[], wanted: Iterable<number>, scope: Scope) {
    for (const index of new Set(wanted)) {
      const { name, operand } = columns[index];
      this.kept.set(index, new Kept(scope.name(`last ${name}`), operand.type));
    }
  }

  get declarations(): Code[] {
    return [...this.kept.values()].map((kept) => kept.declaration);
  }

  column(index: number): Kept {
    const kept = this.kept.get(index);
    if (!kept) throw new Error(`column ${index} is not kept`);
    return kept;
  }

  keep(row: readonly Value[]): Code[] {
    return [...this.kept].map(([index, kept]) => kept.keep(row[index]));
  }
}
