// Compiled by mqflc {{version}} from this query. Run it with node; --help lists its options.
//
{{query}}

"use strict";

{{links}}

// ---- The query

{{code}}

// ---- The runtime

function linkRuntime() {
if (!process.getBuiltinModule) {
	console.error(`error: this job needs Node 20.16, or 22.3 or later, not ${process.version}`);
	process.exit(1);
}

{{runtime}}
}
