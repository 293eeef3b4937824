export { isEntryPoint, runAsLibrary, streamRows } from "./library.ts";
export { main } from "./main.ts";
export type { RowStream, RunOptions, RunResult } from "./options.ts";
