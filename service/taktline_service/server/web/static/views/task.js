// The chosen task: its place, its locks, its neighbours, and its times and terms, which can be changed.

import { home, move, moveToBest } from "../chart/moving.js";
import { factsOf, taskTitle } from "../model/lines.js";
import { includes, lockedTasks, NO_LOCKS } from "../model/locks.js";
import { keysAt, lastStation, legsOf, nameOf, placesOf, stationOf, stationsOf, teamOf } from "../model/operators.js";
import { askedOf } from "../model/settings.js";
import { notesOn, TASK_FIELDS } from "../model/terms/index.js";
import { choose, toggleLocks } from "../store/editing.js";
import { html, repeat } from "../vendor/lit.js";
import { dropDown, fieldsView } from "./fields.js";
import { when } from "./parts.js";

const MOST_LINKS = 20;
const MOST_EMPTY = 50;
const [TIMES, ...TERM_FIELDS] = TASK_FIELDS;

/** @type {(line: Line, id: string) => unknown} */
export const taskButton = (line, id) =>
  html`<button
    class="chip"
    title=${taskTitle(line, id)}
    ?disabled=${!factsOf(line).tasks.has(id)}
    @click=${() => choose(id, { centre: true, focus: true })}
  >
    ${taskTitle(line, id)}
  </button>`;

/** @type {(draft: Draft, task: string, key?: string) => unknown} */
function placeView(draft, task, key) {
  const { operators, locks } = draft;
  const { line } = askedOf(draft);
  const numbers = stationsOf(line, operators).flatMap(({ number, until }) =>
    Array.from({ length: Math.min(MOST_EMPTY, until - number + 1) }, (_, at) => number + at),
  );
  const keys = [...numbers, lastStation(operators) + 1].flatMap((number) => keysAt(line, operators, number));
  const choices = [...(key ? [] : [["", "Not placed"]]), ...keys.map((each) => [each, nameOf(line, each)])];
  const positions = (operators[key] ?? [task]).map((_, index) => [`${index}`, `${index + 1}`]);
  const disabled = lockedTasks(draft).has(task);
  return html`<div id="task-place">
    <label
      >Operator${dropDown("task-operator", choices, key ?? "", (to) => moveToBest(task, to), { disabled, barred: locks.operators })}</label
    >
    <label
      >Position${dropDown("task-position", positions, `${home(task).index}`, (index) => move(task, home(task).key, Number(index)), { disabled: disabled || !key })}</label
    >
  </div>`;
}

/** @type {(draft: Draft, task: string, key: string) => unknown} */
function locksView(draft, task, key) {
  const { operators, locks } = draft;
  const { line } = askedOf(draft);
  const all = keysAt(line, operators, stationOf(key));
  const scopes = [
    { word: "task", held: { ...NO_LOCKS, tasks: [task] } },
    all.length > legsOf(line, key).length && { word: "operator", held: { ...NO_LOCKS, operators: [key] } },
    { word: "station", held: { ...NO_LOCKS, operators: all } },
  ];
  return html`<div id="task-locks" class="switch">
    <span class="note">Lock</span>${scopes
      .filter(Boolean)
      .map(
        ({ word, held }) =>
          html`<button
            id="lock-${word}"
            aria-label="Lock the ${word}"
            aria-pressed=${includes(locks, held)}
            @click=${() => toggleLocks(held)}
          >
            ${word}
          </button>`,
      )}
  </div>`;
}

/** @type {(draft: Draft, id: string) => unknown} */
export function taskView(draft, id) {
  const { line } = askedOf(draft);
  const facts = factsOf(line);
  const task = facts.tasks.get(id);
  const key = placesOf(draft.operators).get(id);
  const related = Object.entries({
    After: task.predecessors ?? [],
    Before: facts.successors.get(id),
    Facing: [facts.partners.get(id)].filter(Boolean),
  });
  const partners = teamOf(draft.operators, id).slice(1);
  const notes = [...notesOn(line, task), ...partners.map((each) => `with ${nameOf(line, each)}`)];
  // Keyed, so that a field which is being left never stands for the next task.
  const fields = (/** @type {Field[]} */ some) => repeat([id], String, () => fieldsView(draft, some, id));
  return html`<section id="task" aria-labelledby="task-title">
    <div class="row">
      <h3 id="task-title">${task.name ? `${task.name} (${id})` : `Task ${id}`}</h3>
      <button id="close-task" class="quiet" aria-label="Close the task" @click=${() => choose(null)}>×</button>
    </div>
    ${when(lastStation(draft.operators), () => placeView(draft, id, key))} ${when(key, () => locksView(draft, id, key))}
    ${when(notes.length, () => html`<p id="task-notes" class="note">${notes.join(" · ")}</p>`)}
    <div class="times">${fields([TIMES])}</div>
    <details id="task-terms">
      <summary>The task's terms</summary>
      <div class="pair">${fields(TERM_FIELDS)}</div>
    </details>
    <div id="task-links">
      ${related
        .filter(([, ids]) => ids.length)
        .map(
          ([word, ids]) =>
            html`<p>
              <span class="note">${word} </span>${ids.slice(0, MOST_LINKS).map((each) => taskButton(line, each))}
            </p>`,
        )}
    </div>
  </section>`;
}
