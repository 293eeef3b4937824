// `mqflc/runtime`, which jobs compiled with `--runtime import` load.
export * from "./linkable.ts";
export * from "./released.ts";
