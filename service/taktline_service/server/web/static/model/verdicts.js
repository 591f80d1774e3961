// The checker's verdicts. One is found only by the very line, plan and settings that it was given for, so neither a late
// answer nor an undo can show it beside another draft.

import { hasCycleTime } from "./options.js";
import { seeksCycleTime } from "./requests.js";
import { askedOf, faultsInWords } from "./settings.js";

export class Verdicts {
  /** @type {WeakMap<Operators, WeakMap<Line, Map<string, Verdict>>>} */
  #known = new WeakMap();

  /** It is empty until the server has answered. @param {Draft} draft @returns {Verdict} */
  of(draft) {
    const { line, options, faults } = askedOf(draft);
    if (faults.size) return { error: { problems: faultsInWords(draft) } };
    if (!this.#known.has(draft.operators)) this.#known.set(draft.operators, new WeakMap());
    const byLine = this.#known.get(draft.operators);
    if (!byLine.has(line)) byLine.set(line, new Map());
    const byQuestion = byLine.get(line);
    const own = hasCycleTime(options) || seeksCycleTime(draft) ? 0 : draft.cycleTime;
    const question = JSON.stringify([options.cycleTime, options.takt, options.stations, options.noSharing, own]);
    if (!byQuestion.has(question)) byQuestion.set(question, {});
    return byQuestion.get(question);
  }
}
