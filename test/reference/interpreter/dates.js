const DAY = 86_400_000;

/** The number yyyyddd of a time in milliseconds. */
function julianAt(time) {
  const year = new Date(time).getUTCFullYear();
  return 1000 * year + Math.floor((time - Date.UTC(year, 0, 0)) / DAY);
}

const timeOf = (julian) => Date.UTC(Math.floor(julian / 1000), 0, julian % 1000);

export const addDays = (julian, days) => julianAt(timeOf(julian) + days * DAY);

export const daysSince1900 = (julian) => (timeOf(julian) - timeOf(1900001)) / DAY;

export const isPseudoDate = (julian) => addDays(julian, 0) !== julian;

export const isoText = (julian) => new Date(timeOf(julian)).toISOString().slice(0, 10);

/** Undefined if there is no such day, even as a marker. */
export function fromYearAndDay(year, day) {
  return year <= 9999 && (day <= 366 || day === 999) ? 1000 * year + day : undefined;
}

/** The date that some digits and separators spell: 0 for zeros, and undefined for nonsense. */
export function parseDate(text, pattern) {
  if (text.replace(/\d/g, "9") !== pattern.replace(/[CYMD]/g, "9")) return undefined;
  if (!/[1-9]/.test(text)) return 0;
  const part = (letters) =>
    Number([...text].filter((_, at) => letters.includes(pattern[at])).join(""));
  const year = part("CY") + (pattern.includes("C") ? 1900 : 0);
  if (!pattern.includes("M")) return fromYearAndDay(year, part("D"));
  const date = new Date(Date.UTC(year, part("M") - 1, part("D")));
  const isReal = date.getUTCMonth() === part("M") - 1 && date.getUTCDate() === part("D");
  return isReal ? julianAt(date.getTime()) : undefined;
}
