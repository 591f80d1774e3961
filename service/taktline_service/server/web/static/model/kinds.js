// The kinds of value that a field takes, and how each is read from what was typed.

export const MOST_TIME = 10_000_000;
export const MOST_STATIONS = 20_000;

/** A comma is a decimal mark, unless it could just as well separate thousands. @type {(text: string) => number} */
function decimal(text) {
  if (/^[1-9]\d{0,2},\d{3}$/.test(text))
    throw new Error(`Write ${text.replace(",", "")} or ${text.replace(",", ".")}.`);
  if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text)) throw new Error("Write a number, such as 12.5.");
  return Number(text.replace(",", "."));
}

/** @type {(limits?: {min?: number, max?: number, whole?: boolean, required?: boolean}) => Kind} */
export const number = ({ min = 0, max = MOST_TIME, whole = false, required = false } = {}) => ({
  control: "number",
  show: (value) => `${value ?? ""}`,
  parse(typed) {
    const text = typed.normalize("NFKC").trim();
    if (!text && !required) return undefined;
    if (whole && !/^\d+$/.test(text)) throw new Error("Write a whole number, in digits alone.");
    const value = decimal(text);
    if (value < min) throw new Error(min > 0 && min < 0.01 ? "It must be above 0." : `It must be at least ${min}.`);
    if (value > max) throw new Error(`It must be at most ${max.toLocaleString("en")}.`);
    return value;
  },
});

export const ABOVE_ZERO = number({ min: 0.000001 });
export const STATION_COUNT = number({ min: 1, max: MOST_STATIONS, whole: true });

/** @type {Kind} */
export const TEXT = { control: "text", show: (value) => value ?? "", parse: (text) => text.trim() || undefined };

/** @type {Kind} */
export const LIST = {
  control: "text",
  show: (values) => values?.join(", ") ?? "",
  parse: (text) => [...new Set(text.split(",").map((each) => each.trim()))].filter(Boolean),
};

/** @type {Kind} */
export const TICK = {
  control: "tick",
  show: (value) => (value ? "on" : ""),
  parse: (text) => Boolean(text) || undefined,
};

/** Each choice is a value and its words. @type {(...choices: string[][]) => Kind} */
export const choice = (...choices) => ({
  control: "choice",
  choices,
  show: (value) => value ?? "",
  parse: (text) => text || undefined,
});

/**
 * The two halves of a field that is one property of its owner.
 * @type {(name: string, empty?: unknown) => {get(owner: any): any, set(owner: any, value: any): any}}
 */
export const property = (name, empty) => ({
  get: (owner) => (owner[name] === empty ? undefined : owner[name]),
  set: (owner, value) => ({ ...owner, [name]: value }),
});
