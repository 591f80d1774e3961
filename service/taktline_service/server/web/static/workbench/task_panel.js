// The chosen task: its place, its locks, its neighbours, and its times and terms, which can be changed.

import { byId, element, setText } from "../dom.js";
import { draft, edit, isEditable } from "./draft.js";
import { taskButton } from "./findings.js";
import { factsOf } from "./lines.js";
import { lockedTasks } from "./locks.js";
import { home, move } from "./moving.js";
import { keysAt, keysUpTo, lastStation, nameOf, othersAt, placesOf, stationOf } from "./operators.js";
import { placesFor } from "./places.js";
import { choose, chosen, toggleLock } from "./view.js";

const panel = byId("task"), SIDES = [["SIDE_UNSPECIFIED", "Either"], ["SIDE_LEFT", "Left"], ["SIDE_RIGHT", "Right"]];
const AMOUNT = { type: "number", min: 0, max: 10_000_000, step: "any" };
let shown = {}, listed = "";

export function showTask() {
  panel.hidden = chosen === null || !isEditable();
  if (panel.hidden || (shown.draft === draft && shown.task === chosen)) return;
  const { line, operators } = draft, facts = factsOf(line), task = facts.tasks.get(chosen), key = placesOf(operators).get(chosen);
  // Typed fields stay while they tell the truth, or a change would take away the field that the Tab key is going to.
  if (shown.task !== chosen || shown.values !== task) byId("task-fields").replaceChildren(...fields(task));
  shown = { draft, task: chosen, values: task };
  const focused = panel.contains(document.activeElement) && document.activeElement.id;
  setText("task-title", task.name ? `${task.name} (${chosen})` : `Task ${chosen}`);
  showPlace(key);
  byId("task-locks").replaceChildren(...(key ? lockButtons(key) : []));
  const related = [["After", task.predecessors ?? []], ["Before", facts.successors.get(chosen)], ["Facing", [facts.partners.get(chosen)].filter(Boolean)]];
  byId("task-links").replaceChildren(...related.filter(([, ids]) => ids.length).map(([word, ids]) =>
    element("p", {}, element("span", { className: "note" }, `${word} `), ...ids.slice(0, 20).map(taskButton))));
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

function showPlace(key) {
  const { line, operators, locks } = draft, last = lastStation(operators), [, index] = home(chosen), disabled = lockedTasks(draft).has(chosen);
  const operator = byId("task-operator"), position = byId("task-position");
  byId("task-place").hidden = !last;
  // A long line has hundreds of operators, and most moves leave their list as it is.
  if (listed !== (listed = `${[line.twoSided, line.stationNames, last, !key, locks.operators]}`)) {
    const option = (each) => Object.assign(new Option(nameOf(line, each), each), { disabled: locks.operators.includes(each) });
    operator.replaceChildren(key ? "" : new Option("Not placed", ""), ...keysUpTo(line, last + 1).map(option));
  }
  Object.assign(operator, { disabled, value: key ?? "" });
  position.replaceChildren(...(operators[key] ?? []).map((_, each) => new Option(each + 1, each + 1, false, each === index)));
  position.disabled = disabled || !key;
}

function lockButtons(key) {
  const { line, locks } = draft;
  const scopes = [["task", "tasks", [chosen]], line.twoSided && ["operator", "operators", [key]], ["station", "operators", keysAt(line, stationOf(key))]];
  return [element("span", { className: "note" }, "Lock"), ...scopes.filter(Boolean).map(([word, kind, names]) => element("button", {
    id: `lock-${word}`,
    ariaLabel: `Lock the ${word}`,
    ariaPressed: String(names.every((name) => locks[kind].includes(name))),
    onclick: () => toggleLock(kind, names),
  }, word))];
}

function change(parts) {
  const { line } = draft, values = { ...shown.values, ...parts(shown.values) };
  shown.values = values;
  edit({ line: { ...line, tasks: line.tasks.map((task) => (task.id === values.id ? values : task)) } });
}

function fields(task) {
  const { line } = draft, { models } = factsOf(line), unit = line.timeUnit ? ` (${line.timeUnit})` : "";
  const field = (caption, properties, value, parts) => {
    const input = element("input", { ...properties, value: value ?? "" });
    const typed = () => (input.type !== "number" ? input.value.trim() : input.value ? input.valueAsNumber : undefined);
    input.onchange = () => input.reportValidity() && change((now) => parts(typed(), now));
    return element("label", {}, element("bdi", {}, caption), input);
  };
  const side = element("select", { onchange: () => change(() => ({ side: side.value })) },
    ...SIDES.map(([value, text]) => new Option(text, value, false, value === task.side)));
  const limits = new Set([...line.tasks.flatMap((each) => Object.keys(each.uses ?? {})), ...line.rules.flatMap((rule) => rule.limit?.name ?? [])]);
  const terms = element("div", { className: "pair" },
    line.twoSided ? element("label", {}, "Side", side) : "",
    field("Take rate (%)", { ...AMOUNT, max: 100, placeholder: 100 }, task.takeRate, (takeRate) => ({ takeRate })),
    field("Benches", { type: "number", min: 1, max: 100, placeholder: line.parallel ? "Fewest" : 1 }, task.benches || "", (benches) => ({ benches })),
    field("Std. deviation", AMOUNT, task.stdDev || "", (stdDev) => ({ stdDev })),
    field("Zone", {}, task.zone, (zone) => ({ zone })),
    field("Tools (a, b)", {}, task.needs?.join(", "), (text) => ({ needs: text.split(",").map((each) => each.trim()).filter(Boolean) })),
    ...[...limits].map((name) => field(`Uses of ${name}`, AMOUNT, task.uses?.[name], (amount, { uses }) => ({ uses: { ...uses, [name]: amount } }))));
  const open = byId("task-terms")?.open ?? false;
  return [
    element("div", { className: "times" }, ...models.map((model, index) =>
      field(`${models.length > 1 ? model : "Time"}${unit}`, { ...AMOUNT, id: `task-time-${index}`, required: true }, task.times[index],
        (time, { times }) => ({ times: times.with(index, time) })))),
    element("details", { id: "task-terms", open }, element("summary", {}, "The task's terms"), terms),
  ];
}

byId("close-task").onclick = () => choose(null);
byId("task-position").onchange = ({ target }) => move(chosen, home(chosen)[0], target.selectedIndex);
byId("task-operator").onchange = async ({ target }) => {
  const [from, task, to] = [draft, chosen, target.value], places = await placesFor(from, task).catch(() => null);
  if (from === draft && to === target.value) move(task, to, places?.get(to)?.index ?? othersAt(from.operators, to, task).length);
};
