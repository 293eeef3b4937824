const literally = (character) => `\\u{${character.codePointAt(0).toString(16)}}`;

function matches(text, pattern, wildcards, tail = "") {
  const parts = [...pattern].map((character) => wildcards[character] ?? literally(character));
  return new RegExp(`^${parts.join("")}${tail}$`, "su").test(text);
}

export const isLike = (text, pattern) => matches(text, pattern, { "%": ".*" }, " *");

const ACS_WILDCARDS = { "%": ".", "<": "[A-Z@#$]", ">": "[0-9]", "*": ".*" };

function matchQualifiers(qualifiers, [mask, ...masks]) {
  const [first, ...rest] = qualifiers;
  if (mask === undefined) return first === undefined;
  if (mask === "**" && matchQualifiers(qualifiers, masks)) return true;
  if (first === undefined) return false;
  if (mask === "**") return matchQualifiers(rest, [mask, ...masks]);
  return first !== "" && matches(first, mask, ACS_WILDCARDS) && matchQualifiers(rest, masks);
}

export function isAcsLike(text, mask) {
  const name = text.replace(/ +$/, "");
  return matchQualifiers(name === "" ? [] : name.split("."), mask.split("."));
}
