import fs from "node:fs";
import { packageFile } from "../package-files.ts";

/** A file of templates/ with each `{{name}}` filled in. What is filled in is not searched again. */
export function fillTemplate(file: string, values: Readonly<Record<string, string>>): string {
  // Git may have checked it out with Windows line ends.
  const template = fs.readFileSync(packageFile("templates", file), "utf8").replaceAll("\r\n", "\n");
  return template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => {
    if (!Object.hasOwn(values, name)) throw new Error(`${file} needs a value for ${name}`);
    return values[name];
  });
}
