import { packageFile } from "../package-files.ts";

export const BUILT_IN_LIBRARY = "MQFL.MAPS";
export const BUILT_IN_MEMBERS = [
  ...["SMF", "SMF14", "SMF17", "SMF18", "SMF30", "SMF61", "MQ115"],
  ...["DCOLD", "DCOLV", "DCOLM", "DCOLB", "DCOLA"],
];

/** Returns the path of the layout `MQFL.MAPS(member)`, which ships with mqflc. */
export function builtInLayoutPath(member: string): string | undefined {
  if (!BUILT_IN_MEMBERS.includes(member.toUpperCase())) return undefined;
  return packageFile("templates", "layouts", `${member.toLowerCase()}.map`);
}
