// Node's modules.

// A job cannot use `import` or `require`, since it must run as either kind of module. Modules that
// are slow to load, such as zlib, are fetched in the same way where they are used.
export const fs = /* @__PURE__ */ process.getBuiltinModule("node:fs");
export const os = /* @__PURE__ */ process.getBuiltinModule("node:os");
export const path = /* @__PURE__ */ process.getBuiltinModule("node:path");
