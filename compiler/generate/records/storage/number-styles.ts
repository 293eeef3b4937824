import type { EditedStyle } from "../../../../runtime/values/numbers/edited.ts";
import type { ZonedStyle } from "../../../../runtime/values/numbers/zoned.ts";
import { editedDigits } from "../../../ir/storage.ts";
import type { Storage } from "../../../layouts/layout.ts";
import type { CodePage } from "../../../text/code-page.ts";

// What the runtime's decoders must be told about a field. A trait that does not hold is undefined.

type StorageOf<Kind> = Extract<Storage, { kind: Kind }>;

export function zonedStyle(storage: StorageOf<"zoned">, page: CodePage): ZonedStyle {
  return {
    ascii: !page.isEbcdic || undefined,
    leading: storage.sign.startsWith("leading") || undefined,
    separate: storage.sign.endsWith("separate") || undefined,
    blankIsZero: storage.blankIsZero || undefined,
  };
}

export function editedStyle(storage: StorageOf<"edited">): Omit<EditedStyle, "characters"> {
  const symbols = symbolsOf(storage);
  const decimals = symbols.includes(".") ? Math.max(storage.scale, 0) : 0;
  return {
    symbols,
    digits: editedDigits(storage.picture),
    decimals,
    isScaled: decimals !== storage.scale || undefined,
    blankIsZero: storage.blankIsZero || undefined,
  };
}

function symbolsOf({ picture, sign }: StorageOf<"edited">): string {
  const symbols = picture.replace(/[SVP]/g, "");
  switch (sign) {
    case "leading":
      return symbols.replace(/[9Z*]/, "s");
    case "trailing":
      return symbols.replace(/[9Z*](?=[^9Z*]*$)/, "s");
    case "leading-separate":
      return `+${symbols}`;
    case "trailing-separate":
      return `${symbols}+`;
    default:
      return symbols;
  }
}
