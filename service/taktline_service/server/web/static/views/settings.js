// The form of a line's settings. It belongs to the open draft or, without one, to the uploaded file.

import { withUnit } from "../model/lines.js";
import { askedOf, slotOf, textOf, withTyped } from "../model/settings.js";
import { isEditable, settingsOf } from "../model/state.js";
import { refusalAt } from "../model/status.js";
import { demandUnits, taktInWords, taktTime } from "../model/takt.js";
import { LINE_FIELDS, TERM_FILES, TERMS } from "../model/terms/index.js";
import { enter } from "../store/editing.js";
import { isUsable } from "../store/reading.js";
import { balance } from "../store/searching.js";
import { guard, html, noChange } from "../vendor/lit.js";
import { fieldsView, fieldView, NO_SETTINGS } from "./fields.js";
import { panelButtons } from "./panel.js";
import { onSubmit, when } from "./parts.js";
import { extraFile } from "./preview.js";
import { problemsView } from "./problems.js";

const TERM_FIELDS = LINE_FIELDS.filter(({ id, standsApart }) => id !== "time-unit" && !standsApart);
const HOURS_IN_A_DAY = 24;

/** With the text that is being typed, for what is shown at once. @type {(state: State, settings: Settings) => Asked} */
function asTyped({ typing }, settings) {
  const isShown = ["units", "working-time", "shifts", "availability"].some((id) => slotOf(id).key === typing?.key);
  return askedOf(isShown ? withTyped(settings, { [typing.key]: typing.text }) : settings);
}

/** @param {Asked} asked */
function taktView({ line, options: { takt }, values }) {
  if (!takt) return "";
  const time = taktTime(takt, line);
  if (!time)
    return takt.unitsFromDemand && !demandUnits(line)
      ? "Give each model's demand in whole units, among the plant's terms."
      : "Give the work in a shift too.";
  const longest = line.tasks.reduce((most, task) => Math.max(most, ...(task.times ?? [])), 0);
  const meansHours = !values["working-unit"] && values["working-time"] <= HOURS_IN_A_DAY;
  return html`<b>${taktInWords(takt, line)}</b> ${when(!line.timeUnit, () => "The task times are taken as seconds.")}
    ${when(time < longest, () => `The longest task takes ${withUnit(line, longest)}.`)}
    ${when(meansHours, () => html`<button type="button" id="as-hours" class="quiet" @click=${() => enter(slotOf("working-unit"), "hours")}>Take ${values["working-time"]} as hours</button>`)}`;
}

/** @param {State} state */
export function settingsCard(state) {
  const { draft, file } = state;
  const settings = settingsOf(state) ?? NO_SETTINGS;
  const asked = asTyped(state, settings);
  const { line, values, options, faults } = asked;
  const { takt } = options;
  const hasStart = Boolean(settings.startingPlan);
  const { said } = settings;
  /**
   * Unfolds a part when that becomes worth a look, and else leaves it to the planner.
   * @type {(isWorth: unknown, ids?: string[]) => unknown}
   */
  const isOpen = (isWorth, ids = []) => Boolean(isWorth) || ids.some((id) => faults.has(slotOf(id).key)) || noChange;
  const isHinted = guard([said.line], () => isOpen(TERMS.some((term) => term.isHinted?.(said.line))));
  const cycleTime = takt ? { disabled: true, text: "", placeholder: `${taktTime(takt, line) ?? "From demand"}` } : {};
  const units = takt?.unitsFromDemand ? { disabled: true, text: `${demandUnits(line) ?? ""}` } : {};
  const hasDemand = line.models?.length > 1 || line.models?.[0]?.demandShare;
  return html`<form id="question" class="card" aria-labelledby="question-title" novalidate @submit=${onSubmit(balance)}>
    <h2 id="question-title"><span class="step">2</span> Balance</h2>
    <fieldset id="question-fields" ?disabled=${draft ? !isEditable(state) : !isUsable(file)}>
      <div class="pair">${fieldView("cycle-time", cycleTime)}${fieldView("stations")}</div>
      <p class="note">Give stations alone to find the shortest cycle time.</p>
      <details id="takt" ?open=${isOpen(said.options.takt || takt || textOf(settings, slotOf("working-time")))}>
        <summary>Cycle time from demand</summary>
        <div class="pair">
          ${fieldView("units", units)}${["units-per", "working-time", "working-unit", "shifts", "availability"].map((id) => fieldView(id))}
        </div>
        ${when(hasDemand, () => fieldView("units-from-demand"))}
        <p id="takt-words" role="status">${taktView(asked)}</p>
      </details>
      <details id="terms" ?open=${isHinted}>
        <summary>The plant's terms</summary>
        <div class="pair">${fieldsView(settings, TERM_FIELDS)}</div>
        ${when(file && !draft, () => TERM_FILES.map(({ id, option, label }) => html`<p class="actions">${extraFile(file, id, option, label)}</p>`))}
      </details>
      <details id="search-options" ?open=${isOpen(false, ["seed", "generations"])}>
        <summary>The search</summary>
        <div class="pair">${["goal", "algorithm", "seed", "generations"].map((id) => fieldView(id))}</div>
      </details>
      ${when(draft, () => html`<p>${panelButtons(state, "settings")}</p>`)}
      <div class="pair">${fieldView("time-limit")}${fieldView("time-unit")}</div>
      ${when(line.models?.length > 1 || options.noSharing, () => fieldView("sharing"))}
      ${when(hasStart, () => fieldView("from-plan", { label: draft ? "Start from the job's starting plan" : "Start from the table's current stations" }))}
      ${when(hasStart && values["from-plan"], () => [fieldView("most-moves"), fieldView("renumber", { label: "Inserting or removing a station moves no later task" })])}
      ${problemsView("question-problems", refusalAt(state, "question"))}
      <button id="balance" class="primary" aria-busy=${state.busy.includes("search")}>
        ${draft ? "Balance again" : "Balance the line"}
      </button>
    </fieldset>
  </form>`;
}
