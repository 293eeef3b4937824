export { findInputs, placesOf, targetPath } from "./find.ts";
export type { Source, SourceSpec } from "./source.ts";
