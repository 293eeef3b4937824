import { test } from "uvu";
import * as assert from "uvu/assert";
import * as calendar from "../../runtime/values/calendar.ts";
import { centuryDate, clockDate, dscbDate, ordinalDate } from "../../runtime/values/dates.ts";
import { hex } from "../support/bytes.js";
import { AT, batchOf } from "./support.js";

const DAY = 86_400_000;

test("every day from 1899 to 2101 agrees with JavaScript's calendar", () => {
  for (let year = 1899; year <= 2101; year++) {
    const first = Date.UTC(year, 0, 1) / DAY;
    for (let day = first; day < Date.UTC(year + 1, 0, 1) / DAY; day++) {
      const date = 1000 * year + day - first + 1;
      const moment = new Date(day * DAY);
      const [month, dayOfMonth] = [moment.getUTCMonth() + 1, moment.getUTCDate()];
      assert.is(calendar.calendarDate(year, month, dayOfMonth), date);
      assert.is(calendar.monthAndDay(date), 100 * month + dayOfMonth);
      assert.is(calendar.dayOf(date), day);
      assert.is(calendar.dateOf(day), date);
    }
  }
});

test("the calendar has no other days", () => {
  for (const parts of [
    [1900, 2, 29],
    [2023, 4, 31],
    [2023, 13, 1],
    [2023, 0, 1],
    [2023, 1, 0],
    [0, 1, 1],
  ]) {
    assert.equal(calendar.calendarDate(...parts), NaN);
  }
  const dates = [0, 1998000, 1999366, 1999999, 2000366];
  assert.equal(dates.filter(calendar.isCalendarDate), [2000366]);
});

test("days 0, 366 and 999 are pseudo-dates, and the days between are invalid", () => {
  const kept = [0, 1998000, 1999366, 1999999];
  assert.equal(kept.map(ordinalDate), kept);
  assert.equal([1999367, 1999998, -2009020, 20090120].map(ordinalDate), [NaN, NaN, NaN, NaN]);
});

test("CYYDDD, DSCB and TOD", () => {
  assert.equal([0, 99365, 124060, 124400].map(centuryDate), [0, 1999365, 2024060, NaN]);
  const dscb = (digits) => dscbDate(batchOf(hex(digits)).view, AT);
  assert.equal(["000000", "7C003C", "63016E", "7C03E9"].map(dscb), [0, 2024060, 1999366, NaN]);
  const clock = (digits) => clockDate(batchOf(hex(digits)), AT, 0x40);
  const clocks = ["7D91048BCA000000", "7D91048BC9FFFFFF", "0000000000000000", "FFFFFFFFFFFFFFFF"];
  assert.equal(clocks.map(clock), [1970001, 1969365, 0, 2042260]);
});

test.run();
