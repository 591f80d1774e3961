// Problems, notes and guesses, in the page's words and with their remedies as buttons.

import { withOptions } from "../model/choices.js";
import { grouped, inPageWords, placeAndRest } from "../model/messages.js";
import { slotOf } from "../model/settings.js";
import { settingsOf } from "../model/state.js";
import { count } from "../model/words.js";
import { enter } from "../store/editing.js";
import { closePanel } from "../store/panel.js";
import { chooseReading } from "../store/reading.js";
import { state } from "../store/store.js";
import { guard, html } from "../vendor/lit.js";
import { reveal, when } from "./parts.js";

/** @param {Remedy} remedy */
function apply({ options: { time_unit: unit, ...options } = {}, field, text, control }) {
  if (unit) enter(slotOf("time-unit"), unit);
  if (Object.keys(options).length) chooseReading(withOptions(state.file.choices, state.file.preview, options));
  if (field) enter(slotOf(field), text);
  if (!control) return;
  if (!document.getElementById(control)?.closest("dialog")) closePanel();
  // A dialog that closes takes the focus back first.
  setTimeout(() => reveal(control));
}

/** @type {(problem: Problem) => Problem} */
const worded = (problem) => inPageWords(problem, settingsOf(state)?.said.line);

/** A draft has no file to read again. @type {(remedies: Remedy[], className: string) => unknown} */
export const remedyButtons = (remedies, className) =>
  remedies
    .filter((each) => !each.options || !state.draft || each.options.time_unit)
    .map((each) => html`<button type="button" class=${className} @click=${() => apply(each)}>${each.label}</button>`);

/** @param {Problem} problem */
function sentence({ text }) {
  const [place, rest] = placeAndRest(text);
  return html`<p><b>${place}</b>${rest}</p>`;
}

/** @param {Problem[]} group */
function groupView(group) {
  const [first, ...rest] = group.map(worded);
  return html`${sentence(first)}
  ${when(
    rest.length,
    () =>
      html`<details>
        <summary>${count(rest.length, "more problem")} like it</summary>
        ${rest.slice(0, 200).map(sentence)}
      </details>`,
  )}
  ${remedyButtons(first.remedies, "remedy")}`;
}

/** @type {(id: string, problems: Problem[], className?: string) => unknown} */
export const problemsView = (id, problems, className = "problems") =>
  html`<div id=${id} class=${className} role="alert" ?hidden=${!problems.length}>
    ${guard([JSON.stringify(problems), Boolean(state.draft)], () => grouped(problems).map(groupView))}
  </div>`;

/** @param {string} note */
export function noteView(note) {
  const { text, remedies } = worded({ text: note });
  return html`<li>${text} ${remedyButtons(remedies, "quiet")}</li>`;
}
