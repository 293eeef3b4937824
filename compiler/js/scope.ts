import * as runtime from "../../runtime/linkable.ts";
import { identifier, type Code } from "./code.ts";

const JAVASCRIPT_WORDS = `arguments await break case catch class const continue debugger default
  delete do else enum eval export exports extends false finally for function if implements import in
  instanceof interface let module new null package private process protected public require return
  static super switch this throw true try typeof undefined var void while with yield`;

/** Names that the generator and the job's skeleton write as they are. */
const FIXED_NAMES = `at bytes view row rows records length out end run settings job left right entry
  entries group table sorter linkRuntime thread starts lengths start pairs order key hash other
  otherView otherWords otherState otherAt words state slot preAggregation partials slots stored
  storedView leftAt leftBytes leftView leftLength rightAt rightBytes rightView rightLength`;

const RESERVED = new Set([
  ...`${JAVASCRIPT_WORDS} ${FIXED_NAMES}`.split(/\s+/),
  ...Object.keys(runtime),
  "JSON",
  "URL",
]);

/** Gives out identifiers that are readable and never clash. */
export class Scope {
  private readonly own = new Set<string>();
  /** The names in inner scopes. They are avoided too, since they would shadow a later name here. */
  private readonly inner = new Set<string>();
  private readonly nextSuffix = new Map<string, number>();
  private readonly parent?: Scope;

  constructor(parent?: Scope) {
    this.parent = parent;
  }

  /** A camel-case name from any text: `DALYTRAN-AMT` gives `dalytranAmt`. */
  name(hint: string): Code {
    const [first = "value", ...rest] = wordsOf(hint).map((word) => word.toLowerCase());
    return this.claim(first + rest.map((word) => word[0].toUpperCase() + word.slice(1)).join(""));
  }

  /** An upper-case name from any text: `DALYTRAN-AMT` gives `DALYTRAN_AMT`. */
  constantName(hint: string): Code {
    return this.claim(wordsOf(hint).join("_").toUpperCase() || "VALUE");
  }

  private claim(wanted: string): Code {
    const base = /^\d/.test(wanted) ? `_${wanted}` : wanted;
    let name = base;
    let suffix = this.nextSuffix.get(base) ?? 2;
    while (this.isVisible(name) || this.inner.has(name)) name = `${base}_${suffix++}`;
    this.nextSuffix.set(base, suffix);
    this.own.add(name);
    for (let outer = this.parent; outer; outer = outer.parent) outer.inner.add(name);
    return identifier(name);
  }

  private isVisible(name: string): boolean {
    return this.own.has(name) || (this.parent?.isVisible(name) ?? RESERVED.has(name));
  }
}

function wordsOf(text: string): string[] {
  return text.slice(0, 60).match(/[A-Za-z0-9]+/g) ?? [];
}
