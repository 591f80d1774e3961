// The page's calls that take the line, and a file or an answer that goes with it.

import { call } from "./api.js";

/** @type {(route: string, line: Line, other: Blob | string, signal?: AbortSignal) => Promise<Response>} */
export function sendWithWholeLine(route, line, other, signal) {
  const first = new Blob([JSON.stringify(line)]);
  return call(`page/${route}?lineSize=${first.size}`, { method: "POST", body: new Blob([first, other]), signal });
}

/** With only the parts that name things, since set-ups may be long. @type {typeof sendWithWholeLine} */
export const sendWithLine = (route, { name, models, tasks, twoSided, timeUnit, stationNames, costs }, other, signal) =>
  sendWithWholeLine(route, { name, models, tasks, twoSided, timeUnit, stationNames, costs }, other, signal);

/**
 * A table's rows as messages, and the reader's notes. No file has none.
 * @type {(route: "downtime" | "orders", line: Line, file: File | undefined, signal: AbortSignal) =>
 *   Promise<{entries?: object[], notes: string[]}>}
 */
export const readTable = async (route, line, file, signal) =>
  file ? (await sendWithLine(route, line, file, signal)).json() : { notes: [] };
