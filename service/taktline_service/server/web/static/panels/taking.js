// Takes a plan that a panel has found into the workbench.

import { operatorsOf } from "../model/operators.js";
import { staffIn } from "../model/people.js";
import { edit, say } from "../store/editing.js";
import { closePanel } from "../store/panel.js";
import { state } from "../store/store.js";
import { html } from "../vendor/lit.js";

/**
 * It is an edit, and can be undone. `partsOf` gives what changes with it.
 * @type {(plan: Plan, partsOf: (draft: Draft, operators: Operators) => Partial<Draft>, hint?: string) => unknown}
 */
export function takeButton(plan, partsOf, hint = "") {
  const take = () => {
    const operators = operatorsOf(state.draft.said.line, plan);
    closePanel();
    edit({ operators, staff: staffIn(plan), cycleTime: plan.cycleTime, ...partsOf(state.draft, operators) });
    say(hint);
  };
  return html`<button class="take" @click=${take}>Take this plan</button>`;
}
