import { isWide } from "../../functions/typing.ts";
import type { OutputColumn } from "../../ir/output.ts";
import type { Type } from "../../ir/types.ts";
import { call, type Code, construct, hex, js } from "../../js/code.ts";
import type { Scope } from "../../js/scope.ts";
import { indexOf, placeOfBuffer, type TextValue, type Value } from "../expressions/value.ts";

/** A variable that holds a value after its row. It starts as NULL. */
class PreviousValue {
  readonly declaration: Code;
  readonly value: Value;
  private readonly name: Code;

  constructor(name: Code, type: Type) {
    this.name = name;
    if (type.kind === "text") {
      const { length, nulsAreBlanks, page } = type;
      const blank = nulsAreBlanks ? hex(page.blank) : undefined;
      this.declaration = js`const ${name} = ${construct("PreviousText", length, blank)};`;
      const place = placeOfBuffer(name, length);
      this.value = { kind: "text", type, place, isNull: js`${name}.isNull` };
    } else {
      const doc = isWide(type) ? js`/** @type {number | bigint} */` : undefined;
      this.declaration = js`${[doc, js`let ${name} = NaN;`]}`;
      this.value = { kind: "scalar", type, code: name };
    }
  }

  /** NULL equals NULL here. */
  equals(value: Value): Code {
    if (value.kind === "text") return this.withText(js`equals`, value);
    return js`Object.is(${this.name}, ${value.code})`;
  }

  keep(value: Value): Code {
    if (value.kind === "text") return js`${this.withText(js`keep`, value)};`;
    return js`${this.name} = ${value.code};`;
  }

  private withText(method: Code, { place, isNull }: TextValue): Code {
    return call(js`${this.name}.${method}`, place.view, indexOf(place), isNull);
  }
}

/** Some of the previous row's columns. */
export class PreviousRow {
  private readonly previous = new Map<number, PreviousValue>();

  constructor(columns: readonly OutputColumn[], wanted: Iterable<number>, scope: Scope) {
    for (const index of new Set(wanted)) {
      const { name, value } = columns[index];
      this.previous.set(index, new PreviousValue(scope.name(`last ${name}`), value.type));
    }
  }

  get declarations(): Code[] {
    return [...this.previous.values()].map((previous) => previous.declaration);
  }

  column(index: number): PreviousValue {
    const previous = this.previous.get(index);
    if (!previous) throw new Error(`column ${index} is not kept`);
    return previous;
  }

  keep(values: readonly Value[]): Code[] {
    return [...this.previous].map(([index, previous]) => previous.keep(values[index]));
  }
}
