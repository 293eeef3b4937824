// Writes a nested row as a line of JSON.

import { jsonNull } from "../json.ts";
import { NestedRow } from "./row.ts";

const OPENING_BRACKET = 0x5b;

export class JsonRow extends NestedRow {
  /** An object's first key has its opening brace. */
  openStruct(): number {
    return this.end;
  }

  closeStruct(): void {
    this.put("}");
  }

  openList(): number {
    this.put("[");
    return this.end - 1;
  }

  closeList(): void {
    this.put("]");
  }

  putNull(): void {
    this.end = jsonNull(this, this.reserve("null".length));
  }

  protected separate(): void {
    if (this.bytes[this.end - 1] !== OPENING_BRACKET) this.put(",");
  }

  protected closeRow(): void {
    this.put("}");
    this.put("\n");
  }

  private put(character: string): void {
    const at = this.reserve(1);
    this.bytes[at] = character.charCodeAt(0);
    this.end = at + 1;
  }
}
