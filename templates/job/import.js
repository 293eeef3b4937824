// Compiled by mqflc {{version}} from this query. Run it with node; --help lists its options.
//
{{query}}

/** @import { {{types}} } from "mqflc/runtime" */
import {{names}} from "mqflc/runtime";

{{code}}
