// The arithmetic of `Takt`, to show it while it is typed. The server works out the cycle time that counts.

import { sum } from "./words.js";

/** @type {Record<string, number>} */
const SECONDS_IN = {
  ms: 0.001,
  s: 1,
  sec: 1,
  seconds: 1,
  cmin: 0.6,
  min: 60,
  minutes: 60,
  h: 3600,
  hours: 3600,
  tmu: 0.036,
};

/** @type {(line: Line) => number} */
const secondsIn = (line) => SECONDS_IN[line.timeUnit?.trim().toLowerCase() || "s"];

/** Undefined unless the models' demand is in whole units. @type {(line: Line) => number | undefined} */
export function demandUnits({ models = [] }) {
  const counts = models.map((model) => model.demandShare ?? 0);
  return (counts.every(Number.isInteger) && sum(counts)) || undefined;
}

/** @type {(takt: Takt) => number} */
export const unitsOf = (takt) => takt.unitsPerDay ?? takt.unitsPerShift;
/** @type {(takt: Takt) => string} */
export const periodOf = (takt) => (takt.unitsPerShift === undefined ? "day" : "shift");
/** @type {(takt: Takt) => number} */
const shiftsOf = (takt) => (periodOf(takt) === "day" ? (takt.shifts ?? 1) : 1);

/** The time for the units, in the line's unit. @type {(takt: Takt, line: Line) => number} */
const available = (takt, line) =>
  (0.6 * shiftsOf(takt) * takt.workingMinutes * (takt.availability ?? 100)) / secondsIn(line);

/** Undefined for a unit that is not known. @type {(line: Line, cycleTime: number) => number | undefined} */
export const unitsAnHour = (line, cycleTime) => Number((3600 / secondsIn(line) / cycleTime).toFixed(2)) || undefined;

/** Undefined while a part is missing. @type {(takt: Takt, line: Line) => number | undefined} */
export function taktTime(takt, line) {
  const time = available(takt, line) / unitsOf(takt);
  if (!(time > 0 && Number.isFinite(time))) return undefined;
  const scale = 10 ** Math.min(6, Math.max(0, 4 - Math.floor(Math.log10(time))));
  return Math.floor(time * scale + 1e-7) / scale;
}

/** @type {(takt: Takt, line: Line) => string} */
export function taktInWords(takt, line) {
  const time = taktTime(takt, line);
  if (!time) return "";
  const factors = [
    shiftsOf(takt) > 1 && `${takt.shifts} shifts`,
    `${Number(takt.workingMinutes.toFixed(6))} min`,
    takt.availability && `${takt.availability}%`,
  ];
  return `Takt: ${factors.filter(Boolean).join(" × ")} ÷ ${unitsOf(takt)} units = ${time} ${line.timeUnit || "s"}.`;
}

/**
 * What a cycle time builds in the takt's day or shift: whole units, if it builds any.
 * @type {(takt: Takt, line: Line, cycleTime: number) => number}
 */
export function unitsAt(takt, line, cycleTime) {
  const units = available(takt, line) / cycleTime;
  const whole = Math.floor(units + 1e-9);
  // A takt is rounded down, and must not fall below the cycle time by that.
  const fits = taktTime({ ...takt, unitsPerDay: whole }, line) >= cycleTime;
  return (fits ? whole : whole - 1) > 0 ? (fits ? whole : whole - 1) : Math.floor(units * 999) / 1000;
}
