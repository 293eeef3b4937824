import type * as runtime from "../../runtime/linkable.ts";

export type RuntimeName = keyof typeof runtime;

/** What a template can hold. A string becomes a quoted literal, and a list becomes lines. */
export type Fragment = Code | Primitive | readonly (Code | undefined)[] | undefined;
type Primitive = string | number | bigint | boolean;

const NO_NAMES: ReadonlySet<never> = new Set();

/**
 * JavaScript source, with the names that it uses. Only this file makes it from strings, so users'
 * text cannot become code. Parentheses may be used freely, since Prettier removes the spare ones.
 */
class Code {
  readonly text: string;
  /** The parts of the runtime that it uses. */
  imports: ReadonlySet<RuntimeName>;
  /** The variables that it uses, if they were put in as `identifier`s. */
  variables: ReadonlySet<string>;
  /** Set if it is just one variable. */
  name?: string;
  /** Set if it is just one call of a function of the runtime. */
  callee?: RuntimeName;
  /** For a condition, this is its negation, in a form that reads better than `!(...)`. */
  opposite?: Code;

  constructor(text: string, parts: readonly Code[] = []) {
    this.text = text;
    this.imports = union(parts.map((part) => part.imports));
    this.variables = union(parts.map((part) => part.variables));
  }

  get isEmpty(): boolean {
    return this.text.trim() === "";
  }

  uses({ name }: Code): boolean {
    return name !== undefined && this.variables.has(name);
  }
}

export type { Code };

function union<Name>(all: readonly ReadonlySet<Name>[]): ReadonlySet<Name> {
  const sets = all.filter(({ size }) => size > 0);
  if (sets.length <= 1) return sets[0] ?? NO_NAMES;
  const names = new Set<Name>();
  for (const set of sets) for (const name of set) names.add(name);
  return names;
}

export function js(strings: TemplateStringsArray, ...fragments: Fragment[]): Code {
  const parts = fragments.map(toCode);
  return new Code(String.raw({ raw: strings }, ...parts.map((part) => part.text)), parts);
}

function toCode(fragment: Fragment): Code {
  if (fragment instanceof Code) return fragment;
  if (typeof fragment === "object") return joined(fragment, "\n");
  return new Code(fragment === undefined ? "" : primitiveText(fragment));
}

function primitiveText(value: Primitive): string {
  if (typeof value === "string") return `"${escapeUnseen(value.replace(/["\\]/g, "\\$&"))}"`;
  const text = typeof value === "bigint" ? `${value}n` : String(value);
  return value === true || !value || value > 0 ? text : `(${text})`;
}

/** Control and format characters could end a line, or hide from the job's reviewer. */
function escapeUnseen(text: string): string {
  const escape = (unit: string): string => {
    const code = unit.charCodeAt(0);
    const [prefix, digits] = code < 0x100 ? ["x", 2] : ["u", 4];
    return unit === "\n" ? "\\n" : `\\${prefix}${code.toString(16).padStart(digits, "0")}`;
  };
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, (found) =>
    found.split("").map(escape).join(""),
  );
}

type Separator = "\n" | ", " | " + " | " && " | " || " | " | " | " else ";

export function joined(parts: readonly Fragment[], separator: Separator): Code {
  const codes = parts.filter((part) => part !== undefined).map(toCode);
  return new Code(codes.map((code) => code.text).join(separator), codes);
}

/** A condition that knows its opposite. */
function withOpposite(condition: Code, opposite: Code): Code {
  const [own, other] = [js`${condition}`, js`${opposite}`];
  own.opposite = other;
  other.opposite = own;
  return own;
}

export function not(condition: Code): Code {
  return condition.opposite ?? withOpposite(js`!(${condition})`, condition);
}

/** Conditions joined by `&&`, in parentheses. Those that are undefined are left out. */
export function all(conditions: readonly (Code | undefined)[]): Code {
  return chain(conditions, " && ", " || ");
}

/** Conditions joined by `||`, in parentheses. Those that are undefined are left out. */
export function any(conditions: readonly (Code | undefined)[]): Code {
  return chain(conditions, " || ", " && ");
}

function chain(given: readonly (Code | undefined)[], operator: Separator, dual: Separator): Code {
  const conditions = given.filter((condition) => condition !== undefined);
  if (conditions.length <= 1) return conditions[0] ?? js`${operator === " && "}`;
  const whole = js`(${joined(conditions, operator)})`;
  const opposites = conditions.map(({ opposite }) => opposite);
  return opposites.includes(undefined)
    ? whole
    : withOpposite(whole, js`(${joined(opposites, dual)})`);
}

export function equal(a: Fragment, b: Fragment): Code {
  return withOpposite(js`${a} === ${b}`, js`${a} !== ${b}`);
}

/** A function, class or constant of the runtime. Using it links it. */
export function imported(name: RuntimeName): Code {
  return Object.assign(new Code(name), { imports: new Set([name]) });
}

export function call(callee: RuntimeName | Code, ...args: Fragment[]): Code {
  if (typeof callee !== "string") return js`${callee}(${joined(args, ", ")})`;
  return Object.assign(call(imported(callee), ...args), { callee });
}

export function construct(className: RuntimeName, ...args: Fragment[]): Code {
  return js`new ${call(className, ...args)}`;
}

export function identifier(name: string): Code {
  if (!/^[A-Za-z_]\w*$/.test(name)) throw new Error(`not an identifier: ${name}`);
  return Object.assign(new Code(name), { name, variables: new Set([name]) });
}

/** An integer in hexadecimal, unsigned, with at least `bytes` bytes' digits. */
export function hex(value: number, bytes = 1): Code {
  return new Code(`0x${(value >>> 0).toString(16).padStart(2 * bytes, "0")}`);
}

/** Text that is safe inside any kind of comment. */
export function commentText(text: string): string {
  return escapeUnseen(text).replaceAll("*/", "*\\/").replaceAll("@ts-", "@ ts-");
}

/** A comment that runs to the end of its line. */
export function comment(text: string): Code {
  return new Code(`// ${commentText(text)}`);
}

export function inlineComment(text: string): Code {
  return new Code(`/* ${commentText(text)} */`);
}

/** An object or array literal from plain data, which may have code in it. */
export function data(value: unknown): Code {
  if (value instanceof Code) return value;
  if (Array.isArray(value)) return js`[${joined(value.map(data), ", ")}]`;
  if (value === null) return js`null`;
  if (typeof value !== "object") return toCode(value as Primitive);
  const properties = Object.entries(value)
    .filter(([, held]) => held !== undefined)
    .map(([key, held]) => property(key, data(held)));
  return js`{ ${joined(properties, ", ")} }`;
}

function property(key: string, value: Code): Code {
  // Written plainly, this key would set the object's prototype.
  if (key === "__proto__") return js`[${key}]: ${value}`;
  return value.name === key ? value : js`${key}: ${value}`;
}
