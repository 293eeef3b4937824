import { canYieldNull } from "../../functions/conditions.ts";
import type { Emitter } from "../../functions/definition.ts";
import { bytesOf, textOfLiteral } from "../../functions/literals.ts";
import { exprText } from "../../functions/print.ts";
import { FUNCTIONS } from "../../functions/table.ts";
import { isWide } from "../../functions/typing.ts";
import type { Call, Expr } from "../../ir/expr.ts";
import {
  call,
  type Code,
  construct,
  equal,
  hex,
  joined,
  js,
  type RuntimeName,
} from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { hexOf } from "./bytes.ts";
import { isTrue } from "./conditions.ts";
import { isLarge, outlined } from "./outline.ts";
import type { ReadOptions } from "./reading.ts";
import { type Computer, type LoopMaker, Row, type TextForm } from "./row.ts";
import { siteOf } from "./sites.ts";
import { charsetOf } from "./tables.ts";
import { indexOf, placeOfBuffer } from "./value.ts";

/** Starts the body of a loop. `outer` holds the names around it. */
export function newRow(module: Module, makeLoop: LoopMaker, outer = module.scope): Row {
  return new Row(module, makeLoop, COMPUTER, outer);
}

/** These may give a `bigint`. Where a result's type rules that out, its code says so to `--verify`. */
const GIVE_EXACT = new Set<RuntimeName | undefined>([
  ...(["multiply", "divide", "remainder", "scaleUp", "scaleDown", "withinRange"] as const),
  ...(["decimalOfText", "decimalOfDouble", "timestampOf"] as const),
]);

const COMPUTER: Computer = {
  read(expr, row, options) {
    const { type } = expr;
    const value = row.definitionOf(expr) ?? expr;
    const canBeNull = canYieldNull(expr) || canYieldNull(value);
    if (type.kind !== "text")
      return { kind: "scalar", type, code: scalarOf(value, row, options), canBeNull };
    const slot = row.slot(
      expr,
      construct("TextSlot", type.length, hex(type.page.blank), exprText(expr)),
    );
    const hold = js`${slot}.hold(${textRegister(value, row, "as compared")})`;
    const place = placeOfBuffer(slot, type.length);
    return {
      kind: "text",
      type,
      place,
      used: js`${slot}.used`,
      [canBeNull ? "isPresent" : "prepare"]: hold,
    };
  },
  text: textRegister,
};

function scalarOf(expr: Expr, row: Row, options: ReadOptions): Code {
  if (expr.kind !== "call") return row.scalar(expr).code;
  const direct = (own: Row): Code => {
    if (FUNCTIONS[expr.function].code) return codeOf(expr, own, options);
    const otherwise = canYieldNull(expr) ? js`${isTrue(expr, own, false)} ? 0 : NaN` : js`0`;
    return js`(${isTrue(expr, own)} ? 1 : ${otherwise})`;
  };
  return isLarge(expr, row) ? outlined(expr, row, direct) : direct(row);
}

/** Code that gives a `Text`. It copies no bytes that the expression does not change. */
function textRegister(given: Expr, row: Row, form: TextForm): Code {
  const expr = row.unaliased(given);
  const { type } = expr;
  const { module } = row;
  if (type.kind !== "text") throw new Error(`${exprText(expr)} is not text`);
  if (expr.kind === "call") {
    const direct = (own: Row): Code => codeOf(expr, own, {});
    return isLarge(expr, row) ? outlined(expr, row, direct) : direct(row);
  }
  if (expr.kind === "literal") {
    return module.constant(
      `text ${textOfLiteral(expr)}`,
      construct("Text", charsetOf(type, module), hexOf(bytesOf(expr))),
    );
  }
  const trims = form === "trimmed" && !type.isHex && expr.kind === "column";
  const definition = row.definitionOf(expr);
  if (definition) {
    const text = textRegister(definition, row, form);
    return trims ? call("retyped", newText(expr, module), text, true) : text;
  }
  const out = newText(expr, module);
  const { isPresent, prepare, place, used } = row.text(expr, { isRaw: form !== "as compared" });
  const range = js`${place.view}, ${indexOf(place)}, ${used ?? place.length}`;
  const text = trims ? call("fieldText", out, range) : js`${out}.point(${range})`;
  return isPresent || prepare
    ? js`(${joined([isPresent, prepare], " && ")} ? ${text} : ${out}.toNull())`
    : text;
}

function codeOf(whole: Call, row: Row, options: ReadOptions): Code {
  const { module } = row;
  const emit: Emitter = {
    scalar: (expr) => js`(${row.scalar(expr).code})`,
    asDate(expr) {
      const own = row.unaliased(expr);
      const isOfRecord = own.kind === "column" && row.loop.scanOf?.(own);
      return isOfRecord
        ? row.scalar(own, { ...options, asDate: true }).code
        : call("dateOfNumber", emit.scalar(own), emit.site());
    },
    text: (expr) => textRegister(expr, row, "trimmed"),
    bytes: (expr) => textRegister(expr, row, "stored"),
    isTrue: (test) =>
      isLarge(test, row) ? equal(row.scalar(test).code, 1) : js`(${isTrue(test, row)})`,
    out: () => newText(whole, module),
    site: () => siteOf(whole, row),
    charset: (type) => charsetOf(type, module),
    variable: (hint) => row.variable(whole, hint),
    constant: (hint, value) => module.constant(hint, value),
    invariant: (hint, value) => row.invariant(hint, value),
  };
  const code = FUNCTIONS[whole.function].code?.(whole, emit);
  if (!code) throw new Error(`${whole.function} has no code`);
  const isNarrowed = GIVE_EXACT.has(code.callee) && !isWide(whole.type);
  return isNarrowed ? js`Number(${code})` : code;
}

function newText(expr: Expr, module: Module): Code {
  const hint = expr.kind === "call" ? expr.function.replace("||", "joined") : exprText(expr);
  return module.object(`${hint} text`, construct("Text", charsetOf(expr.type, module)));
}
