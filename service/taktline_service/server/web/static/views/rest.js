// Below the chart: the locks, and re-optimising the rest.

import { hasLocks, namedLocks } from "../model/locks.js";
import { stationCount } from "../model/operators.js";
import { hasCycleTime } from "../model/options.js";
import { askedOf, slotOf } from "../model/settings.js";
import { locksInTheWay, refusalAt } from "../model/status.js";
import { count, listing } from "../model/words.js";
import { enter, free, setView } from "../store/editing.js";
import { reoptimise } from "../store/searching.js";
import { state } from "../store/store.js";
import { html, live } from "../vendor/lit.js";
import { fieldView } from "./fields.js";
import { onSubmit, when } from "./parts.js";
import { problemsView } from "./problems.js";

const MOST_BUTTONS = 6;

/** @type {(named: ReturnType<typeof namedLocks>) => unknown} */
export const freeButtons = (named) =>
  named
    .slice(0, MOST_BUTTONS)
    .map(
      ({ name, locks }) => html`<button type="button" class="remedy" @click=${() => free(locks)}>Free ${name}</button>`,
    );

/** @param {ReturnType<typeof namedLocks>} named */
function lockedFault(named) {
  const [noun, verb] = named.length > 1 ? ["locks", "keep"] : ["lock", "keeps"];
  const what = named.some(({ locks }) => locks.operators.length)
    ? "tasks in an order that does not fit"
    : "what breaks a rule";
  return html`<div id="locked-fault" class="problems">
    <p>The ${noun} on ${listing(named.map(({ name }) => name))} ${verb} ${what}, so a search may find no plan.</p>
    ${freeButtons(named)}
  </div>`;
}

/** @param {number} stations */
const keepLength = (stations) =>
  html`<p id="may-grow" class="note">
    The search adds stations where that saves a move.
    <button type="button" id="keep-length" class="quiet" @click=${() => enter(slotOf("stations"), `${stations}`)}>
      Keep to ${count(stations, "station")}
    </button>
  </p>`;

/** @param {State} now */
export function restView(now) {
  const {
    draft,
    view: { movesFirst },
  } = now;
  const { line, options } = askedOf(draft);
  const inTheWay = locksInTheWay(now);
  const names = namedLocks(line, draft.operators, draft.locks).map(({ name }) => name);
  /** @type {(id: string, isFirst: boolean, words: string) => unknown} */
  const choice = (id, isFirst, words) =>
    html`<label class="tick"
      ><input
        id=${id}
        type="radio"
        name="first"
        .checked=${live(movesFirst === isFirst)}
        @change=${() => setView({ movesFirst: isFirst })}
      />
      ${words}</label
    >`;
  const { plan, valid } = now.verdicts.of(draft).evaluation ?? {};
  const length = hasCycleTime(options) && movesFirst && !options.stations && plan && !valid && stationCount(plan);
  const isHybrid = options.algorithm && (draft.locks.operators.length || options.renumberStations);
  return html`<form id="rest" novalidate @submit=${onSubmit(reoptimise)}>
    <fieldset aria-label="What comes first">
      ${
        hasCycleTime(options)
          ? [
              choice("fewest-moves", true, "Fewest moves: change only what must change"),
              choice("best-line", false, "Fewest stations: move whatever that takes"),
            ]
          : html`<p id="shortest-cycle">
              With no cycle time given: the shortest one, with as few moves as that allows.
            </p>`
      }
      ${fieldView("renumber", { id: "keep-stations" })}
    </fieldset>
    <div>
      ${fieldView("stations", { id: "max-stations", className: "inline" })}${fieldView("most-moves", { id: "max-moves", className: "inline" })}
    </div>
    <div>
      <button id="reoptimise" class="primary" aria-busy=${now.busy.includes("search")}>Re-optimise the rest</button>
      <p>
        <span id="locks">${names.length ? `Locked: ${listing(names, 3)}.` : "Nothing is locked."}</span>
        <button
          id="free-all"
          type="button"
          class="quiet"
          ?hidden=${!hasLocks(draft.locks)}
          @click=${() => free(state.draft.locks)}
        >
          Free all
        </button>
      </p>
    </div>
    ${when(hasCycleTime(options) && movesFirst && valid, () => html`<p id="nothing-to-move" class="note">This plan keeps every rule, so with the fewest moves no task will move.</p>`)}
    ${when(length, () => keepLength(length))}
    ${when(isHybrid, () => html`<p class="note">The paper's algorithm can neither keep an operator nor renumber stations, so the hybrid will search.</p>`)}
    ${when(!inTheWay.isProven && inTheWay.named.length, () => lockedFault(inTheWay.named))}
    ${problemsView("rest-problems", refusalAt(now, "rest"))}
  </form>`;
}
