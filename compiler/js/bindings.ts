// These variables are declared only where they are used. Code must interpolate them, as in `${AT}`,
// and not spell them out, so that their use is recorded.

import { identifier, joined, js, type Code } from "./code.ts";

export const AT = identifier("at");
export const BYTES = identifier("bytes");
export const ENTRIES = identifier("entries");
export const LENGTH = identifier("length");
export const LENGTHS = identifier("lengths");
export const ROW = identifier("row");
export const RUN = identifier("run");
export const SETTINGS = identifier("settings");
export const STARTS = identifier("starts");
export const THREAD = identifier("thread");
export const VIEW = identifier("view");
export const WORDS = identifier("words");

/** A constant and its value. Without a value, it is a property of some object. */
export type Binding = readonly [name: Code, value?: Code];

/** Prefixes code with the declarations of the bindings that it uses, directly or indirectly. */
export function withBindings(bindings: readonly Binding[], object: Code, body: Code): Code {
  const properties: Code[] = [];
  let code = body;
  for (const [name, value] of bindings.toReversed()) {
    if (!code.uses(name)) continue;
    if (value) code = js`const ${name} = ${value};\n${code}`;
    else properties.unshift(name);
  }
  if (properties.length === 0) return code;
  return js`const { ${joined(properties, ", ")} } = ${object};\n${code}`;
}
