// How far each model's share may swing before an operator of the open plan falls behind.

import { hasPlan } from "../model/drafts.js";
import { keyOf, nameOf } from "../model/operators.js";
import { askedOf } from "../model/settings.js";
import { evaluationOf } from "../store/checking.js";
import { state } from "../store/store.js";
import { html } from "../vendor/lit.js";
import { table, when } from "../views/parts.js";

/** @type {(line: Line, plan: Plan) => unknown[][]} */
function rowsOf(line, { stations, shareRanges = [] }) {
  /** @param {{station?: number, index?: number}} [at] */
  const who = (at) =>
    at && nameOf(line, keyOf({ ...stations[at.station - 1].sides[at.index ?? 0], station: at.station }));
  // Rounded inwards, so that the range holds.
  return shareRanges.map(({ model, low = 0, high = 0, givesWayBelow, givesWayAbove }) => [
    model,
    low > high ? "None" : `${Math.ceil(1000 * low - 1e-6) / 10}% to ${Math.floor(1000 * high + 1e-6) / 10}%`,
    who(givesWayBelow) ?? "",
    who(givesWayAbove) ?? "",
  ]);
}

/** @type {Panel<{plan?: Plan}>} */
export default {
  id: "share-ranges",
  label: "How far may the mix swing?",
  place: "questions",
  size: "wide",
  isOffered: ({ draft }) => hasPlan(draft) && askedOf(draft).line.otherDemands?.length > 0,
  data: () => ({}),
  work: async ({ show }) => show({ plan: (await evaluationOf(state.draft)).plan }),
  view: ({ plan }, { draft }) =>
    when(plan, () =>
      plan.shareRanges?.length
        ? html`${table({
              title: "Shares at which the line keeps pace",
              header: ["Model", "Share of the units", "First to give way below", "First to give way above"],
              rows: rowsOf(askedOf(draft).line, plan),
            })}
            <p class="note">Each range holds while the other models keep the proportions of the demand.</p>`
        : html`<p class="lead">Without an overrun, a plan that fits the cycle time keeps pace in any mix.</p>`,
    ),
};
