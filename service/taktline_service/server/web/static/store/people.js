// Puts a person at another place.

import { nameOf, schedulesOf } from "../model/operators.js";
import { staffIn, withPersonAt } from "../model/people.js";
import { planShown } from "../model/status.js";
import { edit, say } from "./editing.js";
import { state } from "./store.js";

/** Those whom the chart shows, which includes whoever stands in for someone. @type {(now: State) => Staff} */
export function staffShown(now) {
  const { plan, isStale } = planShown(now);
  return isStale ? (now.draft.staff ?? {}) : staffIn(plan);
}

/** With no `key`, they give their place up. @type {(name: string, key: string, replaced?: string) => void} */
export function placePerson(name, key, replaced) {
  const { operators, said } = state.draft;
  const before = staffShown(state);
  const staff = withPersonAt(before, name, key, schedulesOf(planShown(state).plan).get(key)?.copies, replaced);
  if (staff === before || (key && !operators[key]?.length)) return;
  // Verdicts are found by the operators.
  edit({ operators: { ...operators }, staff });
  say(key ? `${name} goes to ${nameOf(said.line, key)}.` : "");
}
