// Makes columns for computed values.

import type { Column, Expr } from "../ir/expr.ts";
import type { Relation } from "../ir/relation.ts";
import { canFail, canYieldNull } from "./conditions.ts";
import { exprText } from "./print.ts";

/** Numbers the columns of one statement. */
export class ColumnMaker {
  private count: number;

  constructor(first = 0) {
    this.count = first;
  }

  make(facts: Omit<Column, "kind" | "id">): Column {
    return { ...facts, kind: "column", id: this.count++ };
  }

  /** A column that a `Project` computes. */
  computed(value: Expr, name = exprText(value)): Column {
    // Even empty text needs a byte to be stored in.
    const type =
      value.type.kind === "text" && value.type.length === 0
        ? { ...value.type, length: 1, width: undefined }
        : value.type;
    return this.make({ name, type, nullable: value.nullable, fallible: canFail(value) });
  }

  /** A column in which an operator holds values that it has read. */
  held(values: readonly Expr[], name: string, type = values[0].type): Column {
    return this.make({ name, type, nullable: values.some(canYieldNull), fallible: false });
  }
}

/** The input with more columns, if there are any. */
export function projected(input: Relation, columns: ReadonlyMap<Column, Expr>): Relation {
  return columns.size > 0 ? { kind: "project", input, columns } : input;
}
