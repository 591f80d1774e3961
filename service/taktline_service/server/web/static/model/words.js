// Numbers, times and lists in words.

/** @type {(number: number | string, noun: string) => string} */
export const count = (number, noun) =>
  `${Number(number).toLocaleString("en")} ${noun}${Number(number) === 1 ? "" : "s"}`;

/** @type {(share: number) => string} */
export const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** To about four digits, which is what fits on a chart. @type {(time: number) => string} */
export const rounded = (time) => `${time >= 1000 ? Math.round(time) : Number(time.toPrecision(time >= 100 ? 4 : 3))}`;

/** @type {(time: number | string) => string} */
export const moment = (time) =>
  new Date(time).toLocaleString([], { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });

/** With its year, for what is kept for good. @type {(time: string) => string} */
export const day = (time) => new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** @type {(words: string[], most?: number) => string} */
export function listing(words, most = 6) {
  const named = words.length > most + 1 ? [...words.slice(0, most), `${words.length - most} more`] : words;
  return [named.slice(0, -1).join(", "), named.at(-1)].filter(Boolean).join(" and ");
}

/** @type {(numbers: number[]) => number} */
export const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
