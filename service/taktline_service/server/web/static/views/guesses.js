// What was guessed about the line can change the answer, so it stands beside it until the planner has seen to it.

import { inPageWords } from "../model/messages.js";
import { askedOf, withLine } from "../model/settings.js";
import { isSearching } from "../model/state.js";
import { doubtsOf } from "../model/status.js";
import { edit } from "../store/editing.js";
import { state } from "../store/store.js";
import { html } from "../vendor/lit.js";
import { when } from "./parts.js";
import { remedyButtons } from "./problems.js";

/** @param {string} guess */
function confirm(guess) {
  const { line } = askedOf(state.draft);
  edit(withLine(state.draft, { ...line, guesses: line.guesses.filter((each) => each !== guess) }));
}

/** @param {State} now */
export function guessesView(now) {
  const { guesses = [] } = askedOf(now.draft).line;
  return [...guesses, ...doubtsOf(now.draft)].map((guess) => {
    const { text } = inPageWords({ text: guess.replace(/ Otherwise give --.*/s, "") });
    const answers = () =>
      html`${remedyButtons(inPageWords({ text: guess }).remedies, "quiet")}
        <button class="quiet" ?hidden=${!guesses.includes(guess)} @click=${() => confirm(guess)}>
          That is right
        </button>`;
    return html`<p class="notice guess"><span>${text}</span>${when(!isSearching(now), answers)}</p>`;
  });
}
