import { FLAG_NAMES } from "../sources/declared.ts";
import type { FileDiagnosis } from "../sources/misreading.ts";
import { shownPath } from "../text/read-text.ts";

/** The command that inspects a file as the query reads it. */
export function inspectCommand({ member, given, path, layoutFile, root }: FileDiagnosis): string {
  // The query may have chosen a program's file by its fields.
  const declared = { ...member.declared, fd: given.layout.fields.find(({ file }) => file)?.file };
  const flags = FLAG_NAMES.flatMap((flag) => {
    const value = declared[flag];
    return value === undefined
      ? []
      : [`--${flag}`, typeof value === "object" ? value.name : `${value}`];
  });
  const words = [
    pathWord(path),
    ...(layoutFile === undefined ? [] : ["--using", pathWord(layoutFile)]),
    ...(shownPath(root) === "" || shownPath(root) === "." ? [] : ["--root", pathWord(root)]),
    ...flags,
  ];
  return ["mqflc", "inspect", ...words].map(shellWord).join(" ");
}

function pathWord(file: string): string {
  return shownPath(file).replace(/^-/, "./-");
}

function shellWord(word: string): string {
  return /^[\w./@%+=:,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
