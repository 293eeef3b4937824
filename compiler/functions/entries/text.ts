// The functions of text. All the text that one call takes has one code page.

import { absolute } from "../../../runtime/values/numbers/arithmetic.ts";
import type { Exact } from "../../../runtime/values/numbers/exact.ts";
import type { Expr, Literal, TextFunction } from "../../ir/expr.ts";
import type { Type } from "../../ir/types.ts";
import { call, joined, js, type RuntimeName } from "../../js/code.ts";
import { always, type Definition, passingTo } from "../definition.ts";
import { exactOf, textLiteral } from "../literals.ts";
import { computedDecimal, textLike, textWidth, UNBOUNDED_WIDTH } from "../typing.ts";

const BLANK = " ";

export const TEXT_FUNCTIONS: Record<TextFunction, Definition> = {
  "||": {
    notation: "infix",
    type: (args) =>
      textLike(
        args[0].type,
        args.reduce((sum, arg) => sum + textWidth(arg), 0),
      ),
    code({ args }, emit) {
      const out = emit.out();
      const steps = args.map((arg) => call("append", out, emit.text(arg)));
      return js`(${out}.clear(), ${joined(steps, ", ")})`;
    },
  },

  SUBSTR: {
    signatures: [
      {
        form: "SUBSTR(s, from [, length])",
        parameters: ["text", "integer", "integer"],
        required: 2,
      },
    ],
    type: ([text, , count]) => partOf(text, absolute(exactOf(count) ?? Infinity)),
    code: passingTo("substring"),
  },
  LEFT: end("LEFT(s, n)", "leftPart"),
  RIGHT: end("RIGHT(s, n)", "rightPart"),

  TRIM: trimming("TRIM", "trim"),
  LTRIM: trimming("LTRIM", "trimStart"),
  RTRIM: trimming("RTRIM", "trimEnd"),

  UPPER: recasing("UPPER(s)", true),
  LOWER: recasing("LOWER(s)", false),

  LENGTH: {
    signatures: [{ form: "LENGTH(s)", parameters: ["text"] }],
    type: ([text]) => countIn(text),
    code: passingTo("characterCount"),
  },

  POSITION: {
    signatures: [{ form: "POSITION(part IN s)", parameters: ["text", "text"] }],
    notation: ([part, text]) => `POSITION(${part} IN ${text})`,
    type: ([, text]) => countIn(text),
    code: passingTo("position"),
  },

  REPLACE: {
    signatures: [{ form: "REPLACE(s, old, new)", parameters: ["text", "text", "text"] }],
    type([text, old, replacement]) {
      const width = textWidth(text);
      const shortest = old.kind === "literal" ? Math.max(1, textWidth(old)) : 1;
      const growth = Math.floor(width / shortest) * Math.max(0, textWidth(replacement) - shortest);
      // Nested calls multiply their bounds, which soon would be far above any real value.
      return textLike(text.type, width + Math.min(growth, Math.max(width, UNBOUNDED_WIDTH)));
    },
    code: passingTo("replace"),
  },

  LPAD: padding("LPAD", true),
  RPAD: padding("RPAD", false),

  QUALIFIER: {
    signatures: [{ form: "QUALIFIER(dsname, n)", parameters: ["text", "integer"] }],
    type: ([text]) => partOf(text),
    isNullable: always,
    code: passingTo("qualifier"),
  },

  HEX: {
    signatures: [{ form: "HEX(field)", parameters: ["bytes"] }],
    type: ([{ type }]) => textLike(type, type.kind === "text" ? 2 * type.length : 0),
    code: ({ args: [field] }, emit) => call("hexDigits", emit.out(), emit.bytes(field)),
  },
};

/** The type of a part of some text, which has at most `width` characters. */
function partOf(text: Expr, width: Exact = Infinity): Type {
  return textLike(text.type, Math.min(textWidth(text), width < 0 ? Infinity : Number(width)));
}

function countIn(text: Expr): Type {
  return computedDecimal(Math.max(String(textWidth(text)).length, 5), 0, true);
}

function end(form: string, name: RuntimeName): Definition {
  return {
    signatures: [{ form, parameters: ["text", "integer"] }],
    type: ([text, count]) => partOf(text, exactOf(count)),
    code: passingTo(name),
  };
}

function trimming(name: TextFunction, runtimeName: RuntimeName): Definition {
  return {
    signatures: [{ form: `${name}(s [, characters])`, parameters: ["text", "text"], required: 1 }],
    type: ([text]) => partOf(text),
    code: ({ args: [text, unwanted = blankLike(text)] }, emit) =>
      call(runtimeName, emit.out(), emit.text(text), emit.text(unwanted)),
  };
}

function recasing(form: string, isUpper: boolean): Definition {
  return {
    signatures: [{ form, parameters: ["text"] }],
    type: ([text]) => partOf(text),
    code({ args: [text], type }, emit) {
      const create = call("caseTable", emit.charset(type), isUpper);
      const table = emit.constant(isUpper ? "upper case" : "lower case", create);
      return call("changeCase", emit.out(), emit.text(text), table, isUpper);
    },
  };
}

function padding(name: TextFunction, isOnLeft: boolean): Definition {
  return {
    signatures: [
      {
        form: `${name}(s, length [, filler])`,
        parameters: ["text", "integer", "text"],
        required: 2,
      },
    ],
    type: ([text, width]) => textLike(text.type, Number(exactOf(width) ?? UNBOUNDED_WIDTH)),
    canFail: ({ args: [, , filler] }) =>
      !!filler && (filler.kind !== "literal" || !textWidth(filler)),
    code: ({ args: [text, width, filler = blankLike(text)] }, emit) =>
      call(
        "pad",
        emit.out(),
        emit.text(text),
        emit.scalar(width),
        emit.text(filler),
        isOnLeft,
        emit.site(),
      ),
  };
}

function blankLike({ type }: Expr): Literal {
  const own = textLike(type, BLANK.length);
  return textLiteral(Uint8Array.of(own.page.blank), own);
}
