export * from "./engine/index.ts";
export * from "./format/index.ts";
export * from "./input/index.ts";
export * from "./job/index.ts";
export { sparkMain } from "./spark/main.ts";
export * from "./values/index.ts";
export type { Batch, FieldInfo } from "./batch.ts";
export type { RowBuffer } from "./row-buffer.ts";
export type { Format, Job, Run, Settings, WithSettings } from "./run.ts";
