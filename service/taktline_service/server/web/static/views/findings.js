// Beside the chart: each broken rule, and what has moved. Each points at its tasks.

import { isAsSolved, movesOf } from "../model/drafts.js";
import { stationLabel } from "../model/lines.js";
import { problemsOf } from "../model/messages.js";
import { nameOf, placesOf } from "../model/operators.js";
import { count } from "../model/words.js";
import { setView } from "../store/editing.js";
import { html, nothing } from "../vendor/lit.js";
import { when } from "./parts.js";
import { problemsView } from "./problems.js";
import { taskButton } from "./task.js";

const MOST_ENTRIES = 100;
const MOST_TASKS = 12;

/** @type {(tasks: string[], content: unknown, kind?: string) => unknown} */
const entry = (tasks, content, kind) =>
  html`<li
    data-violation=${kind ?? nothing}
    @pointerenter=${() => setView({ pointed: tasks })}
    @pointerleave=${() => setView({ pointed: [] })}
  >
    ${content}
  </li>`;

/** @type {<T>(all: T[], view: (each: T) => unknown) => unknown} */
const some = (all, view) => [
  all.slice(0, MOST_ENTRIES).map(view),
  when(all.length > MOST_ENTRIES, () => html`<li class="note">and ${all.length - MOST_ENTRIES} more</li>`),
];

/** @type {(line: Line, verdict: Verdict) => unknown} */
export function violationsView(line, { evaluation, error }) {
  const violations = evaluation?.violations ?? [];
  return html`${problemsView("check-problems", error && !evaluation ? problemsOf(error) : [])}
    <ul id="violations" ?hidden=${!violations.length}>
      ${some(violations, ({ kind, message, tasks }) =>
        entry(
          tasks,
          html`<p>${message}</p>
            ${tasks.slice(0, MOST_TASKS).map((id) => taskButton(line, id))}`,
          kind,
        ),
      )}
    </ul>`;
}

/** @param {Result["changeoverList"]} list */
function changeoverView({ operators, tools }) {
  /** @type {(verb: string, tasks: (typeof operators)[0]["comes"]) => string[]} */
  const said = (verb, tasks) =>
    tasks.map(({ task, name, detail }) => `${verb} ${`${task} ${name}`.trim()} (${detail})`);
  /** @param {(typeof operators)[0]} operator */
  function operatorView({ place, comes, goes, changes, reordered, oldPeople, people, reprint }) {
    const parts = [...said("Comes:", comes), ...said("Goes:", goes), ...said("Changes:", changes)];
    if (reordered) parts.push("A new order");
    if (people.length) parts.push(`${oldPeople.join(", ")} → ${people.join(", ")}`);
    return entry(
      [...comes, ...changes].map(({ task }) => task),
      html`<b>${place}</b>: ${reprint ? "reprint" : "take down"} the work
        sheet${parts.map((part) => html`<p>${part}</p>`)}`,
    );
  }
  return html`<h3>Changeover list</h3>
    <ul id="changeover">
      ${some(tools, ({ message }) => html`<li>${message}</li>`)} ${some(operators, operatorView)}
    </ul>`;
}

/** @param {Draft} draft */
export function movesView(draft) {
  const { job, opened } = draft.origin;
  const { line } = draft.said;
  const moves = [...movesOf(draft)];
  // The search's moves start from the stations as they were before any was inserted or removed.
  const today = job?.request.line;
  const { inserted, removed } = job?.result?.renumbering ?? {};
  /** @type {(words: string, named: Line, numbers?: number[]) => string} */
  const stations = (words, named, numbers) =>
    numbers?.length ? `${words}: ${numbers.map((number) => stationLabel(named, number)).join(", ")}.` : "";
  const renumbering =
    `${stations("New station", opened.said.line, inserted)} ${stations("Removed station", today, removed)}`.trim();
  /** @type {(move: (typeof moves)[0]) => unknown} */
  const move = ([task, { from, bySearch }]) =>
    entry(
      [task],
      html`${taskButton(line, task)} ${nameOf(bySearch ? today : opened.said.line, from)} →
      ${nameOf(line, placesOf(draft.operators).get(task)).replace("station ", "")}`,
    );
  return when(
    moves.length || (draft.startingPlan && job?.result?.plan),
    () =>
      html`<section id="moved" aria-labelledby="moved-title">
        <h3 id="moved-title">${moves.length ? `${count(moves.length, "task")} moved` : "No task moved"}</h3>
        <p id="renumbering" class="note" ?hidden=${!renumbering}>${renumbering}</p>
        <ul id="moves">
          ${some(moves, move)}
        </ul>
        ${when(isAsSolved(draft) && job.result?.changeoverList?.operators.length, () => changeoverView(job.result.changeoverList))}
      </section>`,
  );
}
