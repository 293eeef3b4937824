// Calendar arithmetic.

// A date is the number yyyyddd, and 0 is "no date". A day is a count from 1970-01-01.

/** The day on which the year 1 began. */
export const FIRST_DAY = -719_162;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

function daysBefore(year: number, month: number): number {
  return DAYS_BEFORE_MONTH[month - 1] + (month > 2 && isLeapYear(year) ? 1 : 0);
}

/** The date of a year, month and day, or NaN when the calendar has no such day. */
export function calendarDate(year: number, month: number, day: number): number {
  if (!(year >= 1 && year <= 9999 && month >= 1 && month <= 12 && day >= 1)) return NaN;
  const dayOfYear = daysBefore(year, month) + day;
  return dayOfYear <= daysBefore(year, month + 1) ? year * 1000 + dayOfYear : NaN;
}

/** False for "no date", and for pseudo-dates such as 1999366. */
export function isCalendarDate(date: number): boolean {
  const year = (date / 1000) | 0;
  const dayOfYear = date - year * 1000;
  return year >= 1 && dayOfYear >= 1 && dayOfYear <= daysBefore(year, 13);
}

/** The number mmdd of a date that is in the calendar. */
export function monthAndDay(date: number): number {
  const year = (date / 1000) | 0;
  const dayOfYear = date - year * 1000;
  let month = (dayOfYear >> 5) + 1;
  if (dayOfYear > daysBefore(year, month + 1)) month++;
  return month * 100 + dayOfYear - daysBefore(year, month);
}

/** The day of a date that is in the calendar. */
export function dayOf(date: number): number {
  const past = ((date / 1000) | 0) - 1;
  const leapDays = (past >> 2) - ((past / 100) | 0) + ((past / 400) | 0);
  return past * 365 + leapDays + (date % 1000) - 719_163;
}

/** The date of a day, or NaN outside the years 1 to 9999. */
export function dateOf(day: number): number {
  let start = Math.floor(day / 365.2425 + 1971.5) * 1000;
  if (!(day >= FIRST_DAY && day < 2_932_897)) return NaN;
  while (dayOf(start) >= day) start -= 1000;
  return start + day - dayOf(start);
}
