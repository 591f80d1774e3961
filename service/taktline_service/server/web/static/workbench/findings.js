// Beside the chart: the verdict with each broken rule, and what has moved. Each points at its tasks.

import { byId, count, element, setText } from "../dom.js";
import { draft } from "./draft.js";
import { factsOf, stationLabel, taskTitle } from "./lines.js";
import { nameOf, placesOf } from "./operators.js";
import { movesOf } from "./sources.js";
import { hasPlan } from "./verdict.js";
import { chart, choose } from "./view.js";

const MOST_ENTRIES = 100, MOST_TASKS = 12;
let shownVerdict, shownOperators;

export function taskButton(id) {
  const title = taskTitle(draft.line, id), onclick = () => choose(id, { reveal: "center", focus: true });
  return element("button", { className: "chip", title, onclick, disabled: !factsOf(draft.line).tasks.has(id) }, title);
}

function entry(tasks, ...children) {
  const point = (ids) => () => chart.markTasks("pointed", ids);
  return element("li", { onpointerenter: point(tasks), onpointerleave: point([]) }, ...children);
}

function showList(id, all, entryOf) {
  const rest = all.length - MOST_ENTRIES;
  chart.markTasks("pointed", []);
  byId(id).replaceChildren(...all.slice(0, MOST_ENTRIES).map(entryOf), rest > 0 ? element("li", { className: "note" }, `and ${rest} more`) : "");
}

export function showVerdict() {
  const { evaluation, error } = draft.check, violations = evaluation?.violations ?? [];
  const [tone, words] = evaluation?.valid ? ["valid", "Keeps every rule"]
    : violations.length ? ["broken", `Breaks ${count(violations.length, "rule")}`]
    : evaluation ? ["open", `Undecided at station ${evaluation.undecidedStations.map((number) => stationLabel(draft.line, number)).join(", ")}`]
    : error ? ["open", `Not checked: ${error.problems?.join("; ") ?? error.message}${error.passing ? " Trying again…" : ""}`]
    : ["checking", "Checking…"];
  Object.assign(byId("verdict"), { className: tone, hidden: !hasPlan(draft) });
  setText("verdict", words);
  if (evaluation === shownVerdict) return;
  shownVerdict = evaluation;
  showList("violations", violations, ({ kind, message, tasks }) => {
    const item = entry(tasks, element("p", {}, message), ...tasks.slice(0, MOST_TASKS).map(taskButton));
    item.dataset.violation = kind;
    return item;
  });
}

export function showMoves() {
  if (draft.operators === shownOperators) return;
  shownOperators = draft.operators;
  const moves = [...movesOf(draft)], places = placesOf(draft.operators), renumbering = draft.source.job?.result?.renumbering;
  // The search's moves start from the stations as they were before any was inserted or removed.
  const { line, source } = draft, today = source.job?.request.line, solved = new Set(source.moves.map((move) => move.task));
  const stations = [["New station", source.opened.line, renumbering?.inserted], ["Removed station", today, renumbering?.removed]].filter(([, , numbers]) => numbers?.length);
  byId("moved").hidden = !moves.length && !(draft.startingPlan && draft.source.job?.result?.plan);
  setText("moved-title", moves.length ? `${count(moves.length, "task")} moved` : "No task moved");
  setText("renumbering", stations.map(([words, named, numbers]) => `${words}: ${numbers.map((number) => stationLabel(named, number)).join(", ")}.`).join(" "));
  showList("moves", moves, ([task, from]) => entry([task], taskButton(task),
    ` ${nameOf(solved.has(task) ? today : source.opened.line, from)} → ${nameOf(line, places.get(task)).replace("station ", "")}`));
}
