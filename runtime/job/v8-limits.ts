import { MEGABYTE } from "../engine/budget.ts";
import type { Settings } from "../run.ts";

/** V8 optimises a function with this much bytecode in about 30 MB. The cost grows with its square. */
const CHEAP_BYTECODE = 6000;
const V8_LIMIT = 60 * 1024;

/** Below this budget, the garbage of thousands of columns is too much to leave lying. */
const SMALL_BUDGET = 256 * MEGABYTE;

/**
 * A loop over hundreds of columns takes V8 hundreds of megabytes to optimise. This leaves such a
 * loop as it is when the budget has no room for that. It holds for the whole process.
 */
export function limitV8({ memory }: Settings): void {
  const limit = Math.floor(CHEAP_BYTECODE * Math.sqrt(1 + memory / SMALL_BUDGET));
  if (limit >= V8_LIMIT) return;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString(`--max-optimized-bytecode-size=${limit}`);
  if (memory < SMALL_BUDGET) setFlagsFromString("--heap-growing-percent=20");
}
