// The planner's choices of how a table is read, and the reader's options that they make.

import { roleName } from "./messages.js";
import { count } from "./words.js";

/** @type {Choices} */
export const NO_CHOICES = {
  options: {},
  columns: {},
  first: "",
  last: "",
  leftOut: [],
  texts: { columns: "", demand: "", levels: "" },
};

/** @type {(choices: Choices) => string} */
function rowRanges({ first, last, leftOut }) {
  if (!first && !last && !leftOut.length) return "";
  const ranges = [];
  const end = Number(last) || Infinity;
  let start = Number(first) || 1;
  for (const row of leftOut.filter((each) => each >= start && each <= end).sort((one, other) => one - other)) {
    if (row > start) ranges.push(`${start}:${row - 1}`);
    start = row + 1;
  }
  if (start <= end || !ranges.length) ranges.push(`${start}:${last}`);
  return ranges.join(",");
}

/** @type {(texts: string[], example: string) => string[][]} */
const pairs = (texts, example) =>
  texts
    .filter((text) => text.trim())
    .map((text) => {
      const match = text.match(/^(.+)=(.+)$/);
      if (!match) throw new Error(`Write “${text.trim()}” in the form ${example}.`);
      return [match[1].trim(), match[2].trim()];
    });

/** @type {(text: string, example: string, noun: string) => Record<string, number>} */
const amounts = (text, example, noun) =>
  Object.fromEntries(
    pairs(text.split(/[,;](?=[^,;]*=)/), example).map(([name, amount]) => {
      if (!/^\d+([.,]\d{1,2}|\.\d+)?%?$/.test(amount))
        throw new Error(`The ${noun} of ${name} must be a plain number.`);
      return [name, Number.parseFloat(amount.replace(",", "."))];
    }),
  );

/** As fields of `ReadOptions`. @type {(choices: Choices) => Record<string, unknown>} */
export function readOptions(choices) {
  const roles = [
    ...pairs(choices.texts.columns.split("\n"), "TITLE=ROLE"),
    ...Object.entries(choices.columns).map(([column, { role }]) => [column, role]),
  ];
  return {
    ...choices.options,
    rows: rowRanges(choices) || choices.options.rows,
    columns: Object.fromEntries(roles),
    demand: amounts(choices.texts.demand, "EV=30", "share"),
    levels: choices.texts.levels ? amounts(choices.texts.levels, "L=70", "pace") : undefined,
  };
}

/**
 * `column` is a letter or a title, and an empty role has it detected.
 * @type {(choices: Choices, preview: Preview | null, column: string, role: string) => Choices}
 */
export function withRole(choices, preview, column, role) {
  const all = preview?.columns ?? [];
  const { letter = column, title } =
    all.find((each) => each.letter === column) ?? all.find((each) => each.title === column) ?? {};
  // Most roles belong to one column, so the new choice takes the place of an older one.
  const others = Object.entries(choices.columns).filter(
    ([other, given]) => other !== letter && !(given.role === role && preview?.singleRoles.includes(role)),
  );
  return { ...choices, columns: Object.fromEntries(role ? [...others, [letter, { role, title }]] : others) };
}

/**
 * An empty option is detected again.
 * @type {(choices: Choices, preview: Preview | null, options: Record<string, any>) => Choices}
 */
export function withOptions(choices, preview, { columns = {}, ...options }) {
  // Rows and letters mean something else on another sheet.
  const { encoding, decimal } = choices.options;
  const isOtherSheet = "sheet" in options && options.sheet !== preview?.sheet;
  const kept = isOtherSheet ? { ...NO_CHOICES, texts: choices.texts, options: { encoding, decimal } } : choices;
  const all = Object.entries({ ...kept.options, ...options }).filter(([, value]) => (value ?? "") !== "");
  const rows = "rows" in options ? { first: "", last: "", leftOut: NO_CHOICES.leftOut } : {};
  const next = { ...kept, ...rows, options: Object.fromEntries(all) };
  return Object.entries(columns).reduce(
    (each, [column, role]) => withRole(each, isOtherSheet ? null : preview, column, role),
    next,
  );
}

/**
 * For a corrected file: each role follows its column's title, wherever that is now. One whose title has gone is
 * dropped.
 * @type {(choices: Choices, preview: Preview | null) => {choices: Choices, dropped: string[]}}
 */
export function carriedOver(choices, preview) {
  const all = preview?.columns ?? [];
  const entries = Object.entries(choices.columns).map(([letter, given]) => {
    const alike = all.filter((each) => each.title === given.title).map((each) => each.letter);
    const isInPlace = !preview || given.title === undefined || alike.includes(letter);
    return { given, letter: isInPlace ? letter : alike.length === 1 ? alike[0] : "", old: letter };
  });
  return {
    choices: {
      ...choices,
      columns: Object.fromEntries(entries.filter(({ letter }) => letter).map(({ letter, given }) => [letter, given])),
    },
    dropped: entries
      .filter(({ letter }) => !letter)
      .map(({ given, old }) => `“${given.title || old}” as ${roleName(given.role)}`),
  };
}

/** @type {(file: Pick<PlannerFile, "choices" | "extras">) => string[]} */
export function choicesInWords({ choices, extras }) {
  const { options, columns, first, last, leftOut, texts } = choices;
  return [
    ...Object.entries(columns).map(([letter, { role, title }]) => `“${title || letter}” as ${roleName(role)}`),
    ...Object.entries(options).map(([option, value]) => `${option.replace("_", " ")} ${value}`),
    first && `tasks from row ${first}`,
    last && `tasks up to row ${last}`,
    leftOut.length && `${count(leftOut.length, "row")} left out`,
    texts.columns,
    texts.demand,
    texts.levels,
    ...Object.values(extras).map((file) => file.name),
  ].filter(Boolean);
}
