import { type Code, js } from "../../js/code.ts";
import type { Row } from "./row.ts";

/** A variable that is computed when a row first needs it. */
export class Lazy {
  /** It has its value only after `value` has been evaluated. */
  readonly name: Code;
  private readonly row: Row;
  private readonly compute: () => Code;
  /** Whether the code so far is sure to have computed it. */
  private isSettled = false;

  constructor(row: Row, hint: string, compute: () => Code) {
    this.name = row.variable(this, hint);
    this.row = row;
    this.compute = compute;
  }

  get value(): Code {
    return this.isSettled ? this.name : js`(${this.name} ??= ${this.compute()})`;
  }

  /** Computes it here, so that later code can just name it. */
  settle(): void {
    if (!this.isSettled) this.row.add(js`${this.value};`);
    this.isSettled = true;
  }
}
