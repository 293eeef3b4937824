export { createdFile } from "./create.ts";
export { isEntryPoint, runAsLibrary, streamRows } from "./library.ts";
export { main } from "./main.ts";
export { limitV8 } from "./v8-limits.ts";
export type { RowStream, RunOptions, RunResult } from "./options.ts";
