import { spawnSync } from "node:child_process";

/** The character of each byte by ICU's uconv, U+FFFD where it has none; undefined without uconv. */
export function icuCharacters(number) {
  const args = ["-f", `ibm-${Number(number)}`, "-t", "utf-8", "--from-callback", "substitute"];
  const input = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  return spawnSync("uconv", args, { input, encoding: "utf8" }).stdout || undefined;
}

export const PAGE_NUMBERS = [
  ..."037 273 277 278 280 284 285 297 500 870 871 875 1025 1026 1047".split(" "),
  ...Array.from({ length: 10 }, (_, index) => String(1140 + index)),
];
