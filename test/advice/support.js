import { analyzeWithAdvice } from "../../compiler/analyze.ts";
import { Diagnostics } from "../../compiler/diagnostics/diagnostic.ts";
import { inspect } from "../../compiler/inspect/inspect.ts";
import { binary, hex, join, withRdw } from "../support/index.js";

/** Lays out a copybook's entries, which are given without their periods. */
export const copybook = (...entries) =>
  entries
    .flat(Infinity)
    .map((entry) => `       ${entry}.\n`)
    .join("");

export const times = (length, make) => Array.from({ length }, (_, n) => make(n));

/** Records in each framing. */
export const FRAMED = {
  FB: (records) => join(records),
  V: (records) => join(records.map((record) => withRdw(record))),
  BDW: (records) =>
    join(
      times(Math.ceil(records.length / 7), (n) =>
        withRdw(FRAMED.V(records.slice(7 * n, 7 * n + 7))),
      ),
    ),
  "V-LE": (records) =>
    join(records.map((record) => [hex("0000"), binary(record.length, 2).reverse(), record])),
  RECORD: (records) => join(records.map((record) => [binary(record.length, 4), record])),
};

/** What the compiler says of a query, without making its job. */
export async function messagesOf(space, query, options = {}) {
  const diagnostics = new Diagnostics();
  await analyzeWithAdvice(
    { name: "q.sql", text: query },
    { root: space.folder, ...options },
    diagnostics,
  );
  return diagnostics.all;
}

export const warningsOf = async (...args) =>
  (await messagesOf(...args)).filter(({ severity }) => severity !== "note");

/** The options of `compile()` that a hint's flags stand for. */
export function optionsIn(hint) {
  const flags = /compile with (.*?), or put/.exec(hint)?.[1].matchAll(/--(\S+) (\S+)/g) ?? [];
  const camel = (name) => name.replace(/-(.)/, (_, letter) => letter.toUpperCase());
  return Object.fromEntries([...flags].map(([, name, value]) => [camel(name), +value || value]));
}

/** What `inspect` prints of the file T, and the map in that. */
export async function inspected(space, options = {}) {
  const all = { root: space.folder, records: 1, using: space.path("T.cpy"), ...options };
  const { text, isFaulty } = await inspect(space.path("T"), all, new Diagnostics());
  return { text, isFaulty, map: /^ {2}RECORD [^]*/m.exec(text)?.[0] };
}

/** The lines of a map that are about its alternatives. */
export const rulesIn = (map) => map?.match(/(?<=^ {2})(?!RECORD|INCLUDE|--).*/gm) ?? [];
