// Compiled by mqflc {{version}} from this query. Run it with node; --help lists its options.
//
{{query}}

{{imports}}

{{code}}
