// Two plans side by side: the open one, any scenario or a listed job.

import { Chart } from "../chart/chart.js";
import { MIX } from "../model/bars.js";
import { figureRows, snapshotOf } from "../model/differences.js";
import { hasPlan, scenarioAddress } from "../model/drafts.js";
import { factsOf } from "../model/lines.js";
import { askedOf } from "../model/settings.js";
import { homeOf, isUnsaved } from "../model/state.js";
import { count, moment } from "../model/words.js";
import { post } from "../store/api.js";
import { evaluationOf } from "../store/checking.js";
import { load } from "../store/opening.js";
import { perform, setData } from "../store/panel.js";
import { state } from "../store/store.js";
import { guard, html } from "../vendor/lit.js";
import { dropDown } from "../views/fields.js";
import { table, when } from "../views/parts.js";

const CYCLE_PIXELS = 230;
const charts = [new Chart(), new Chart()];

// The chart that the planner scrolls takes the other along, until that one ends.
for (const [{ scroller }, other] of [charts, charts.toReversed()]) {
  scroller.onscroll = () =>
    scroller.matches(":hover, :focus") && other.scroller.scrollTo({ left: scroller.scrollLeft });
}

/**
 * @typedef {import("../model/differences.js").Checked} Checked
 * @typedef {{choices: string[][], chosen: string[], model: string, both?: Checked[], found?: Diff}} Data
 * @typedef {import("protos/diff_pb.js").DiffJson} Diff
 */

/** @type {Work<Data>} */
async function work({ data, show, signal }) {
  show({ both: undefined });
  const both = await Promise.all(
    data.chosen.map(async (address) => {
      const { draft } = address ? await load(address, signal) : state;
      return { draft, evaluation: await evaluationOf(draft) };
    }),
  );
  const [before, after] = both.map(snapshotOf);
  show({ both, found: (await post("v1/diff", { before, after }, signal)).diff });
}

/** @param {Data} data */
function drawCharts({ both, found, model: wanted }) {
  const scaleTime = Math.max(...both.map(({ evaluation }) => evaluation.plan.cycleTime));
  /** @param {number} leastTop */
  const draw = (leastTop) =>
    both.forEach(({ draft, evaluation: { plan, violations } }, index) => {
      const { line } = askedOf(draft);
      const { models } = factsOf(line);
      const model = models.length < 2 ? 0 : wanted ? models.indexOf(wanted) : MIX;
      charts[index].draw({
        line,
        operators: draft.operators,
        plan,
        cycleTime: plan.cycleTime,
        model,
        cyclePixels: CYCLE_PIXELS,
        scaleTime,
        leastTop,
      });
      charts[index].markTasks("moved", found.moved);
      charts[index].markTasks(
        "broken",
        violations.flatMap((violation) => violation.tasks),
      );
    });
  draw(0);
  draw(Math.max(...charts.map((chart) => chart.top)));
}

/** @param {Data} data */
function comparisonView(data) {
  const { both, found, choices, chosen, model } = data;
  const names = chosen.map((address) => choices.find(([each]) => each === address)[1]);
  const [some, others] = both.map(({ draft }) => factsOf(draft.said.line).models);
  const models = [["", "Mix"], ...some.filter((name) => others.includes(name)).map((name) => [name, name])];
  const rows = found.changes.map(({ subject, before, after }) => [subject, before || "–", after || "–"]);
  const total = rows.length + found.omittedChanges;
  const title = `${count(total, "difference")}, with ${count(found.moved.length, "task")} in another place`;
  drawCharts(data);
  return html`<div id="both">${charts.map(({ holder }) => html`<div>${holder}</div>`)}</div>
    ${when(some.length > 1 || others.length > 1, () => html`<p><label>Model ${dropDown("compared-model", models, model, (name) => setData({ model: name }))}</label></p>`)}
    <div id="differences">
      ${table({ title: "Figures", header: ["", ...names, "Change"], rows: figureRows(both[0], both[1], found.moved.length) })}
      ${rows.length ? table({ title, header: ["", ...names], rows, total }) : html`<h3>The two are the same.</h3>`}
    </div>`;
}

/** @type {Panel<Data>} */
export default {
  id: "compare",
  label: "Compare",
  place: "editing",
  size: "widest",
  isOffered: ({ draft }) => hasPlan(draft),
  data(now) {
    const jobs = now.jobs.listed.filter((job) => job.endTime && job.result?.stationCount);
    const choices = [
      ...(now.draft && hasPlan(now.draft) ? [["", "The open plan"]] : []),
      ...now.scenarios.filter((each) => each.stationCount).map(({ id, name }) => [scenarioAddress(id), name]),
      ...jobs.map((job) => [
        job.id,
        `Job: ${job.lineName || "Unnamed line"}, ${count(job.result.stationCount, "station")}, ${moment(job.createTime)}`,
      ]),
    ];
    // An edited plan is first compared with what it was, and any other with the latest that is not itself.
    const [later, ...others] = choices.map(([address]) => address);
    const home = homeOf(now)?.address;
    const earlier = isUnsaved(now) && others.includes(home) ? home : others.find((each) => each !== home);
    return { choices, chosen: [earlier ?? later, later], model: "" };
  },
  work,
  view(data) {
    /** @type {(id: string, index: number) => unknown} */
    const choice = (id, index) =>
      html`<label
        ><span class="unseen">The ${id} plan</span>${dropDown(id, data.choices, data.chosen[index], (address) => {
          setData({ chosen: data.chosen.with(index, address), model: "" });
          perform(work);
        })}</label
      >`;
    return html`<div id="compared">${["first", "second"].map(choice)}</div>
      ${guard([data.both, data.model], () => when(data.both, () => comparisonView(data)))}`;
  },
};
