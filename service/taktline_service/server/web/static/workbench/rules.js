// The dialog in which the line's rules, walks and set-ups are listed, added and removed.

import { json } from "../api.js";
import { byId, element, showProblems } from "../dom.js";
import { draft, edit } from "./draft.js";
import { factsOf, stationLabel } from "./lines.js";

const MOST_ROWS = 100;
const SIDES = { SIDE_LEFT: "left", SIDE_RIGHT: "right" };
const STATION_FIELDS = ["station", "firstStation", "lastStation"], MOST_STATIONS = 10_000;
const form = byId("new-rule");

const label = (station) => stationLabel(draft.line, station);
const where = ({ station, side }) => [station && `station ${label(station)}`, SIDES[side]].filter(Boolean).join(" ");
const scopeOf = ({ scope }) => (scope === "SCOPE_OPERATOR" ? "an operator" : "a station");
const WORDS = {
  pin: (pin) => `Task ${pin.task} is pinned to ${where(pin)}`,
  stationRange: ({ task, firstStation, lastStation }) => `Task ${task} stays from station ${label(firstStation || 1)} to ${lastStation ? label(lastStation) : "the end"}`,
  together: (group) => `Tasks ${group.tasks.join(", ")} share ${scopeOf(group)}`,
  apart: (group) => `No two of tasks ${group.tasks.join(", ")} share ${scopeOf(group)}`,
  closedSide: (closed) => `Nobody works at ${where(closed)}`,
  maxStations: (stations) => `There is room for ${stations} stations`,
  limit: ({ name, amount }) => `An operator uses at most ${amount} of ${name}`,
  tool: ({ name, stations }) => `At most ${stations} stations have ${name}`,
};

const withRule = (line, rule, replaces = () => false) => ({ rules: [...line.rules.filter((each) => !replaces(each)), rule] });
const group = (kind) => [["tasks", "scope"], (line, { tasks, scope }) =>
  withRule(line, { [kind]: { tasks: [...new Set(tasks.split(",").map((each) => known(line, each.trim())))], scope } })];
const named = (kind, field) => [["name", field], (line, values) =>
  withRule(line, { [kind]: values }, (rule) => rule[kind]?.name === values.name)];

// For each kind: the form's fields, and the parts of the line that it changes.
const KINDS = {
  pin: [["task", "station", "side"], (line, pin) => withRule(line, { pin: { ...pin, task: known(line, pin.task) } })],
  stationRange: [["task", "firstStation", "lastStation"], (line, range) => withRule(line, { stationRange: { ...range, task: known(line, range.task) } })],
  together: group("together"),
  apart: group("apart"),
  closedSide: [["station", "side"], (line, closedSide) => withRule(line, { closedSide })],
  limit: named("limit", "amount"),
  tool: named("tool", "stations"),
  walk: [["fromZone", "toZone", "time"], ({ walks = [] }, walk) =>
    ({ walks: [...walks.filter((each) => each.fromZone !== walk.fromZone || each.toZone !== walk.toZone), walk] })],
  setUp: [["fromTask", "toTask", "time", "returnTime"], (line, { fromTask, toTask, time, returnTime }) =>
    withSetUp(line, known(line, fromTask), known(line, toTask), [time, returnTime ?? time])],
};

function known(line, task) {
  if (!factsOf(line).tasks.has(task)) throw new Error(`The line has no task “${task}”.`);
  return task;
}

// By its label, or as 20 for OP20.
function stationCalled(text) {
  const labels = Array.from({ length: MOST_STATIONS }, (_, index) => label(index + 1).toLowerCase()), names = draft.line.stationNames ?? [];
  const alike = names.filter((name) => name.replace(/^\D*0*/, "") === text);
  const number = labels.indexOf(text.toLowerCase()) + 1 || (alike.length === 1 && names.indexOf(alike[0]) + 1);
  if (!number) throw new Error(`The line has no station “${text}”. Write one such as ${label(1)} or ${label(2)}.`);
  return number;
}

const pairsOf = ({ toTasks = [], times = [], returnTimes = [] }) => toTasks.map((to, index) => [to, times[index] ?? 0, returnTimes[index] ?? 0]);

// Without `times`, the set-up is removed.
function withSetUp({ setUps = [] }, fromTask, toTask, times) {
  const pairs = pairsOf(setUps.find((each) => each.fromTask === fromTask) ?? {}).filter(([to]) => to !== toTask);
  if (times) pairs.push([toTask, ...times]);
  const [toTasks, forward, returnTimes] = [0, 1, 2].map((column) => pairs.map((pair) => pair[column]));
  const others = setUps.filter((each) => each.fromTask !== fromTask);
  return { setUps: pairs.length ? [...others, { fromTask, toTasks, times: forward, returnTimes }] : others };
}

// Each is its words, and what removing it leaves of the line.
function* entries(line) {
  const { rules, walks = [], setUps = [] } = line;
  for (const [index, rule] of rules.entries()) {
    const [[kind, value]] = Object.entries(rule);
    yield [WORDS[kind](value), () => ({ rules: rules.toSpliced(index, 1) })];
  }
  for (const [index, { fromZone, toZone, time }] of walks.entries()) {
    yield [`The walk from ${fromZone} to ${toZone} takes ${time}`, () => ({ walks: walks.toSpliced(index, 1) })];
  }
  for (const each of setUps) {
    for (const [to, time, back] of pairsOf(each)) {
      yield [`The set-up from task ${each.fromTask} to ${to} takes ${time}, and ${back} on the return`, () => withSetUp(line, each.fromTask, to)];
    }
  }
}

function show() {
  const text = byId("rule-filter").value.trim().toLowerCase(), rows = [];
  for (const [words, without] of entries(draft.line)) {
    if (!words.toLowerCase().includes(text)) continue;
    if (rows.length === MOST_ROWS) {
      rows.push(element("li", { className: "note" }, "There are more. Type above to find one."));
      break;
    }
    const remove = element("button", { className: "quiet", ariaLabel: `Remove: ${words}`, onclick: () => change(without) }, "Remove");
    rows.push(element("li", {}, element("bdi", {}, words), remove));
  }
  byId("rule-list").replaceChildren(...(rows.length ? rows : [element("li", { className: "note" }, "None.")]));
  byId("no-walks").hidden = !draft.line.walks?.length;
  byId("no-set-ups").hidden = !draft.line.setUps?.length;
}

// The server reads the changed line first, so that a faulty one never becomes the draft.
async function change(partsOf, file) {
  showProblems("rule-problems", []);
  try {
    const before = draft.line, changed = { ...before, ...partsOf(before) }, text = new Blob([JSON.stringify(changed)]);
    const files = file ? { [file.option]: { name: file.content.name, size: file.content.size } } : {};
    const query = new URLSearchParams({ name: "line.json", options: JSON.stringify({ files }) });
    const { problems, line } = await json(`page/read?${query}`, { method: "POST", body: new Blob([text, file?.content ?? ""]) });
    if (problems.length) return showProblems("rule-problems", problems);
    if (draft?.line === before) edit({ line: file ? { ...changed, [file.part]: line[file.part] } : changed });
    show();
  } catch (error) {
    showProblems("rule-problems", error);
  }
}

function showFields() {
  const [wanted] = KINDS[byId("rule-kind").value];
  for (const field of form.querySelectorAll("[name]")) {
    field.disabled = field.parentNode.hidden = !wanted.includes(field.name) || (field.name === "side" && !draft.line.twoSided);
  }
}

byId("edit-rules").onclick = () => {
  showProblems("rule-problems", []);
  byId("station-names").replaceChildren(...(draft.line.stationNames ?? []).map((name) => new Option(name)));
  showFields();
  show();
  byId("rules-dialog").showModal();
};
byId("rule-kind").onchange = showFields;
byId("rule-filter").oninput = show;
byId("no-walks").onclick = () => change(() => ({ walks: [] }));
byId("no-set-ups").onclick = () => change(() => ({ setUps: [] }));
form.onsubmit = (event) => {
  event.preventDefault();
  const given = [...form.querySelectorAll("[name]:enabled")].filter((field) => field.value);
  const valueOf = ({ name, type, value, valueAsNumber }) =>
    (STATION_FIELDS.includes(name) ? stationCalled(value.trim()) : type === "number" ? valueAsNumber : value.trim());
  change((line) => KINDS[byId("rule-kind").value][1](line, Object.fromEntries(given.map((field) => [field.name, valueOf(field)]))));
};
for (const [id, option, part] of [["new-walks", "walking", "walks"], ["new-set-ups", "set_ups", "setUps"]]) {
  byId(id).onchange = async ({ target }) => {
    if (target.files.length) await change(() => ({ [part]: [] }), { option, part, content: target.files[0] });
    target.value = "";
  };
}
