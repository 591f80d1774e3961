// The questions about people: who goes where today, and whom to train.

import { hasPlan } from "../model/drafts.js";
import { taskTitle } from "../model/lines.js";
import { hasLocks, NO_LOCKS } from "../model/locks.js";
import { askedOf, forCycleTime } from "../model/settings.js";
import { html } from "../vendor/lit.js";
import { table, when } from "../views/parts.js";
import { askOfPlan } from "./asking.js";
import { takeButton } from "./taking.js";

/** @type {(state: State) => boolean} */
const isOffered = ({ draft }) => hasPlan(draft) && Boolean(askedOf(draft).line.people?.length);

/** @type {(title: string, header: string[], rows: unknown[][]) => unknown} */
const anyRows = (title, header, rows) => when(rows.length, () => table({ title, header, rows }));

/** @param {Roster | TrainingAdvice} found */
const shiftView = ({ shiftMinutes }) =>
  html`<p class="note">
    Units are for a shift in which the line runs for ${shiftMinutes} min. For another, set the cycle time from demand.
  </p>`;

/** @type {(draft: Draft, found: Roster, choice: Roster["choices"][0]) => unknown} */
function choiceView(draft, found, { message, plan, cycleTime, moves = [], transfers = [] }) {
  const longer = cycleTime > found.cycleTime ? forCycleTime(draft, cycleTime) : null;
  const parts = () => ({ ...(moves.length && { locks: NO_LOCKS }), ...(longer && { typed: longer.typed }) });
  const changes = transfers.map(({ person, toPlace }) => `${person} to ${toPlace || "no place"}`);
  return html`<li>
    <div>
      <h3>${message}</h3>
      ${when(changes.length, () => html`<p>${changes.join(", ")}.</p>`)}
      ${when(moves.length, () => html`<p>Handed over: ${moves.map(({ task }) => taskTitle(draft.said.line, task)).join(", ")}.</p>`)}
      ${when(moves.length && hasLocks(draft.locks), () => html`<p class="note">Taking it frees the locks.</p>`)}
    </div>
    ${takeButton(plan, parts, longer?.words)}
  </li>`;
}

/** @type {Panel<{found?: Roster}>} */
export const staff = {
  id: "staff",
  label: "Who goes where today?",
  place: "questions",
  size: "wide",
  isOffered,
  data: () => ({}),
  work: askOfPlan("v1/staff"),
  view: ({ found }, { draft }) =>
    when(
      found,
      () =>
        html`<p class="lead">${found.message}</p>
          <ul>
            ${found.gaps?.map(({ message }) => html`<li>${message.replace(/^station/, "Station")}.</li>`)}
          </ul>
          <ul class="ways">
            ${found.choices?.map((choice) => choiceView(draft, found, choice))}
          </ul>
          ${shiftView(found)}`,
    ),
};

/** @type {Panel<{found?: TrainingAdvice}>} */
export const train = {
  id: "train",
  label: "Whom to train?",
  place: "questions",
  size: "wide",
  isOffered,
  data: () => ({}),
  work: askOfPlan("v1/train"),
  view: ({ found }, { draft }) =>
    when(found, () => {
      const { message, trainings = [], absences = [], rareTasks = [] } = found;
      return html`<p class="lead">${message}</p>
        <ul class="ways">
          ${trainings.map(
            ({ message: words, eased }) =>
              html`<li>
                <div>
                  <h3>${words}</h3>
                  ${eased.map((absence) => html`<p>Without ${absence.person}: ${absence.message}</p>`)}
                </div>
              </li>`,
          )}
        </ul>
        ${anyRows(
          "If one is absent",
          ["Person", "Place", "What follows"],
          absences.map((absence) => [absence.person, absence.place, absence.message]),
        )}
        ${anyRows(
          "Tasks that few can do",
          ["Task", "Who can"],
          rareTasks.map(({ task, people = [] }) => [taskTitle(draft.said.line, task), people.join(", ") || "nobody"]),
        )}
        ${shiftView(found)}`;
    }),
};
