import { call, js } from "../../js/code.ts";
import type { CodePage } from "../../text/code-page.ts";
import { alphabetOf } from "../expressions/tables.ts";
import { wholeRecordOf } from "../operators/carried.ts";
import type { Form, FormContext } from "./form.ts";

export function copyForm(form: "framed" | "nested"): Form {
  return {
    row(_, row) {
      const { view, at, length } = wholeRecordOf(row, form);
      return js`${call("copyRecord", js`out`, view, at, length)};`;
    },
  };
}

export function dumpForm({ module }: FormContext, page: CodePage): Form {
  const alphabet = alphabetOf("shown", page, module);
  return {
    row(_, row) {
      const { view, at, length, number } = wholeRecordOf(row, "record");
      return js`${call("dumpRecord", js`out`, view, at, length, number, alphabet)};`;
    },
  };
}
