// Puts the server's messages, which are worded for the command too, into the page's words. Each flag becomes a button.

import { factsOf } from "./lines.js";
import { TERMS } from "./terms/index.js";

const LEAST_GROUP = 3;
const PLACE = /^(?:[^:]*, )?row \d+(?:, column [A-Z]+)?:/;

/** @type {Record<string, string>} */
const ROLES = Object.assign(
  {
    task: "task id",
    name: "task name",
    sync_with: "synchronous partner",
    models: "models that have it",
    task_set: "kind of task",
    unit: "time unit",
    ignore: "nothing",
  },
  ...TERMS.map((term) => term.roles),
);

/** @type {(role: string) => string} */
export function roleName(role) {
  const [, kind, name] = role.match(/^(time|uses):(.*)$/s) ?? [];
  if (kind) return kind === "time" ? `time on ${name}` : `use of ${name}`;
  return Object.hasOwn(ROLES, role) ? ROLES[role] : role.replaceAll("_", " ");
}

/** @type {(name: string, control: string, option: string, value: RegExp, label: (value: string) => string) => Flag} */
const readingFlag = (name, control, option, value, label) => ({
  name,
  control,
  value,
  remedy: (text) => ({ label: label(text), options: { [option]: text } }),
});

/** @type {Record<string, Flag>} */
const FLAGS = Object.assign(
  /** @type {Record<string, Flag>} */ ({
    column: {
      name: "its role",
      control: "preview-table",
      value: /"[^"]*"|\w+=[\w:]+/,
      remedy(value) {
        const [, title, role] = value.match(/^(.*)=(.*)$/s) ?? [];
        if (!title || title === "TITLE" || role.endsWith(":MODEL")) return undefined;
        return {
          label: role === "ignore" ? `Ignore ‘${title}’` : `Read ‘${title}’ as ${roleName(role)}`,
          options: { columns: { [title]: role } },
        };
      },
    },
    sheet: readingFlag("the sheet", "preview-sheet", "sheet", /"[^"]*"/, (name) => `Read sheet ‘${name}’`),
    rows: readingFlag(
      "the task rows",
      "preview-first",
      "rows",
      /\d+:\d*(?:,\d+:\d*)*/,
      (rows) => `Read rows ${rows.replaceAll(":", "–")}`,
    ),
    "header-row": {
      name: "the header row",
      control: "preview-header",
      value: /\d+/,
      remedy: (row) => ({
        label: Number(row) ? `Take row ${row} as the header` : "Read with no header",
        options: { header_row: Number(row) },
      }),
    },
    "row-order": readingFlag("the order of the rows", "preview-order", "row_order", /keep|free/, (how) =>
      how === "keep" ? "Keep the rows' order" : "Allow any order",
    ),
    "stations-as": readingFlag(
      "what stations are",
      "preview-stations",
      "stations_as",
      /names|numbers/,
      (how) => `Take stations as ${how}`,
    ),
    decimal: readingFlag("the decimal mark", "decimal", "decimal", /point|comma/, (mark) => `Read a decimal ${mark}`),
    "keep-rows": readingFlag(
      "the task rows",
      "preview-table",
      "keep_rows",
      /\d+(?:[:,]\d+)*/,
      (rows) => `Keep row ${rows} as a task`,
    ),
    encoding: { name: "the encoding", control: "encoding" },
    demand: { name: "the models and their demand", control: "models-demand" },
    arcs: { name: "a file of arcs", control: "arcs" },
    mapping: { name: "the saved mapping", control: "mapping" },
    stations: { name: "the number of stations", control: "stations" },
    "cycle-time": { name: "the cycle time", control: "cycle-time" },
    units: { name: "the units to launch", control: "launch-units" },
  }),
  ...TERMS.map((term) => term.flags),
);

/** The words before a flag, to suit what takes its place. @type {(words: string) => string} */
const leadingUpTo = (words) =>
  words
    .replace(/\bgive $/, "choose ")
    .replace(/\bGive $/, "Choose ")
    .replace(/\b(give each) as $/, "$1 ")
    .replace(/” $/, "” and ");

/** @type {(text: string) => {text: string, remedies: Remedy[]}} */
function withoutFlags(text) {
  /** @type {Remedy[]} */
  const remedies = [];
  // An aside that only names a flag goes, and leaves its button.
  const [start, ...parts] = text.replace(/ \((?:\w+, )?(--[a-z-]+)\)/g, " $1\0").split(/(?<![\w-])--(?=[a-z])/);
  let words = start;
  for (const part of parts) {
    const [name] = part.match(/^[a-z]+(-[a-z]+)*/);
    const flag = Object.hasOwn(FLAGS, name) ? FLAGS[name] : { name: `the ${name.replaceAll("-", " ")}` };
    const [given = "", value] =
      (flag.value && part.slice(name.length).match(new RegExp(`^ (${flag.value.source})`))) || [];
    const rest = part.slice(name.length + given.length);
    const remedy = value && flag.remedy?.(value.replace(/^"(.*)"$/s, "$1"));
    if (remedy || flag.control) remedies.push(remedy || { label: `Set ${flag.name}`, control: flag.control });
    if (rest.startsWith("\0")) words = words.trimEnd() + rest.slice(1);
    else words = leadingUpTo(words) + (remedy ? `“${remedy.label}”` : flag.name) + rest;
  }
  return { text: words, remedies };
}

/** @type {(text: string, line?: Line) => string} */
function withNames(text, line) {
  const plain = text
    .replace(/ \((?:take_rate|std_dev|needs)\)/g, "")
    .replace(
      /(?<![\w'‘“"])(?:sync|task|take|std|pinned|current|first|last|together|apart)_[a-z]+\b(?![.'’”"]\w)/g,
      (role) => (line && factsOf(line).tasks.has(role) ? role : roleName(role)),
    )
    .replace(/\b(job|scenario) '[\w-]{20,}'/g, "such $1");
  return plain.replace(/\b([tT]ask|predecessor) (\S+?)(?=[\s,;:]|\.?$|\. )/g, (all, _, id) => {
    const name = line && factsOf(line).tasks.get(id)?.name;
    return name && !plain.includes(name) ? `${all} (${name})` : all;
  });
}

/**
 * Remedies that come with a problem have been tried, so they take the place of those in its text.
 * @type {(problem: Problem, line?: Line) => Problem}
 */
export function inPageWords({ text, remedies: tried = [] }, line) {
  const found = withoutFlags(text);
  const ready = tried.length ? tried.map(ownLabel) : found.remedies.filter((each) => each.options);
  const all = [...ready, ...found.remedies.filter((each) => !each.options)];
  return { text: withNames(found.text, line), remedies: [...new Map(all.map((each) => [each.label, each])).values()] };
}

/** A remedy is called on its button as it is in the text. @type {(remedy: Remedy & {flag?: string}) => Remedy} */
function ownLabel(remedy) {
  const [own, ...more] = withoutFlags(remedy.flag ?? "").remedies;
  return { ...remedy, label: own?.options && !more.length ? own.label : withNames(remedy.label) };
}

/** A problem's row and column, and the rest. @type {(text: string) => string[]} */
export const placeAndRest = (text) => [text.match(PLACE)?.[0] ?? "", text.replace(PLACE, "")];

/**
 * Problems that differ only in their place, task, model, names and numbers make one group.
 * @type {(problems: Problem[]) => Problem[][]}
 */
export function grouped(problems) {
  /** @type {Map<string, Problem[]>} */
  const groups = new Map();
  for (const problem of problems) {
    const [, rest] = placeAndRest(problem.text);
    const shape = rest
      .replace(/ \([^)]*\)| on [^,]+(?=,)/g, "")
      .replace(/\b(task|predecessor) \S+|'[^']*'|[\d.,]*\d/g, "#");
    if (!groups.has(shape)) groups.set(shape, []);
    groups.get(shape).push(problem);
  }
  return [...groups.values()].flatMap((group) => (group.length < LEAST_GROUP ? group.map((each) => [each]) : [group]));
}

/** @type {(error: any) => Problem[]} */
export const problemsOf = (error) =>
  (error.problems ?? [error.message]).map((/** @type {string} */ text, /** @type {number} */ index) => ({
    text,
    remedies: error.remedies?.[index],
  }));
