import { spawnSync } from "node:child_process";

/** The character of each byte by glibc's iconv, U+FFFD where it has none; undefined without it. */
export function glibcCharacters(number) {
  // A blank after each byte shows which bytes -c has dropped.
  const others = Array.from({ length: 256 }, (_, byte) => byte).filter((byte) => byte !== 0x40);
  const { stdout } = spawnSync("iconv", ["-c", "-f", `IBM${number}`, "-t", "UTF-8"], {
    input: Uint8Array.from(others.flatMap((byte) => [byte, 0x40])),
    encoding: "utf8",
  });
  if (!stdout) return undefined;
  const characters = stdout.split(" ").slice(0, 255);
  return characters
    .toSpliced(0x40, 0, " ")
    .map((character) => character || "\ufffd")
    .join("");
}

export const PAGE_NUMBERS = [
  ..."037 273 277 278 280 284 285 297 500 870 871 875 1025 1026 1047".split(" "),
  ...Array.from({ length: 10 }, (_, index) => String(1140 + index)),
];
