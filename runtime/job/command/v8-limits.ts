// Limits V8's own use of memory.

import type { Settings } from "../../core/run.ts";
import { MEGABYTE, memoryOf } from "../../memory/budget.ts";

/** V8 optimises a function with this much bytecode in about 30 MB. The cost grows with its square. */
const CHEAP_BYTECODE = 6000;
const V8_LIMIT = 60 * 1024;

/** With a smaller budget than this, V8 must collect the garbage of thousands of columns sooner. */
const SMALL_BUDGET = 256 * MEGABYTE;

/**
 * A loop over hundreds of columns takes V8 hundreds of megabytes to optimise. This leaves such a
 * loop unoptimised when the budget has no room for that. It affects the whole process.
 */
export function limitV8(settings: Settings): void {
  const memory = memoryOf(settings);
  const limit = Math.floor(CHEAP_BYTECODE * Math.sqrt(1 + memory / SMALL_BUDGET));
  if (limit >= V8_LIMIT) return;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString(`--max-optimized-bytecode-size=${limit}`);
  if (memory < SMALL_BUDGET) setFlagsFromString("--heap-growing-percent=20");
}
