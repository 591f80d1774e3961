// Two plans side by side: the open one, any scenario or a listed job.

import { json } from "../api.js";
import { byId, count, element, showProblems, table } from "../dom.js";
import { listedJobs } from "../jobs.js";
import { allScenarios } from "../scenarios.js";
import { MIX } from "./bars.js";
import { Chart } from "./chart.js";
import { draft, isUnsaved } from "./draft.js";
import { figuresOf } from "./figures.js";
import { factsOf, taskTitle } from "./lines.js";
import { nameOf, placesOf } from "./operators.js";
import { draftOfJob, draftOfScenario, scenarioAddress } from "./sources.js";
import { evaluationOf } from "./verdict.js";

const CYCLE_PIXELS = 230, MOST_ROWS = 200;
const choices = [byId("first"), byId("second")], charts = [new Chart(byId("first-plan")), new Chart(byId("second-plan"))];
let latest = 0;

byId("compare").onclick = byId("compare-scenarios").onclick = async () => {
  showProblems("compare-problems", []);
  byId("differences").replaceChildren();
  charts.forEach((chart) => chart.clear());
  choices.forEach((choice) => choice.replaceChildren());
  byId("compare-dialog").showModal();
  try {
    const scenarios = (await allScenarios()).filter((each) => each.stationCount).map(({ id, name }) => [name, scenarioAddress(id)]);
    const jobs = listedJobs().filter(({ job }) => job.endTime && job.result?.stationCount).map(({ job, title }) => [title, job.id]);
    const own = draft?.check.evaluation ? [["The open plan", ""]] : [];
    const group = (label, entries) => (entries.length ? element("optgroup", { label }, ...entries.map((each) => new Option(...each))) : "");
    for (const choice of choices) choice.replaceChildren(group("Now", own), group("Scenarios", scenarios), group("Jobs", jobs));
    // An edited plan is first compared with what it was, and any other with the latest that is not itself.
    const [later, ...others] = [...choices[0].options].map((option) => option.value), { address } = draft?.source ?? {};
    choices[0].value = (isUnsaved() && others.includes(address) ? address : others.find((each) => each !== address)) ?? later;
    await compare();
  } catch (error) {
    showProblems("compare-problems", error);
  }
};

for (const choice of [...choices, byId("compared-model")]) choice.onchange = () => compare().catch((error) => showProblems("compare-problems", error));

// The chart that the planner scrolls takes the other along, until that one ends.
for (const [{ scroller }, other] of [charts, charts.toReversed()]) {
  scroller.onscroll = () => scroller.matches(":hover, :focus") && (other.scroller.scrollLeft = scroller.scrollLeft);
}

async function load(address) {
  const each = !address ? draft
    : address.includes("/") ? draftOfScenario((await json(`v1/scenarios/${address.split("/")[1]}`)).scenario)
    : draftOfJob((await json(`v1/jobs/${address}?includeRequest=true`)).job);
  return { ...each, ...(await evaluationOf(each)) };
}

async function compare() {
  const turn = ++latest, both = await Promise.all(choices.map((choice) => load(choice.value)));
  if (turn !== latest) return;
  showProblems("compare-problems", []);
  const names = choices.map((choice) => choice.selectedOptions[0].text), [first, second] = both;
  const [one, other] = both.map(({ line, plan, violations }) =>
    [...figuresOf(line, plan), { name: "Broken rules", number: violations.length, format: String }]);
  const figures = one.map(({ name, number, format }, index) => {
    const step = other[index].number - number;
    return [name, format(number), other[index].format(other[index].number), Math.abs(step) > 1e-9 ? (step > 0 ? "+" : "−") + format(Math.abs(step)) : ""];
  });
  const [before, after] = both.map(settingsOf), value = (settings, name) => settings.get(name) ?? "–";
  const settings = [...new Set([...before.keys(), ...after.keys()])].filter((name) => before.get(name) !== after.get(name))
    .map((name) => [name, value(before, name), value(after, name), ""]);
  const [from, to] = both.map(({ operators }) => placesOf(operators)), where = ({ line }, key) => (key ? nameOf(line, key) : "–");
  // Named stations are the same by their names, wherever others were inserted.
  const areNamed = both.every(({ line }) => line.stationNames?.length);
  const hasMoved = (task) => (areNamed ? where(first, from.get(task)) !== where(second, to.get(task)) : from.get(task) !== to.get(task));
  const moved = [...new Set([...from.keys(), ...to.keys()])].filter(hasMoved);
  const places = moved.slice(0, MOST_ROWS).map((task) => [taskTitle((to.has(task) ? second : first).line, task), where(first, from.get(task)), where(second, to.get(task))]);
  byId("differences").replaceChildren(
    table("Figures and settings", ["", ...names, "Change"], [...figures, ...settings.slice(0, MOST_ROWS)], figures.length + settings.length),
    moved.length ? table(`${count(moved.length, "task")} in another place`, ["Task", ...names], places, moved.length) : element("h3", {}, "Every task is in the same place."));
  drawBoth(both, moved);
}

function drawBoth(both, moved) {
  const choice = byId("compared-model"), [some, others] = both.map(({ line }) => factsOf(line).models), wanted = choice.value;
  choice.replaceChildren(new Option("Mix", ""), ...some.filter((name) => others.includes(name)).map((name) => new Option(name, name, false, name === wanted)));
  choice.parentNode.hidden = some.length < 2 && others.length < 2;
  const scaleTime = Math.max(...both.map(({ plan }) => plan.cycleTime));
  const draw = (leastTop) => both.forEach(({ line, operators, plan, violations }, index) => {
    const { models } = factsOf(line), model = models.length < 2 ? 0 : choice.value ? models.indexOf(choice.value) : MIX;
    charts[index].draw({ line, operators, plan, cycleTime: plan.cycleTime, model, cyclePixels: CYCLE_PIXELS, scaleTime, leastTop });
    charts[index].markTasks("moved", moved);
    charts[index].markTasks("broken", violations.flatMap((violation) => violation.tasks));
  });
  draw(0);
  draw(Math.max(...charts.map((chart) => chart.top)));
}

function settingsOf({ line, options }) {
  const mix = line.models?.length > 1;
  return new Map([
    ["Stations, at most", options.stations],
    ["Workstation sharing", options.noSharing ? "off" : "on"],
    ["Overrun (%)", line.overrun || undefined],
    ["Service level (%)", line.serviceLevel],
    ["Parallel benches", line.parallel ? "on" : "off"],
    ["Rules", line.rules.length],
    ["Walks", line.walks?.length ?? 0],
    ["Tasks with set-ups", line.setUps?.length ?? 0],
    ...(mix ? line.models : []).map(({ name, demandShare }) => [`Demand for ${name}`, demandShare]),
    ...line.rules.filter((rule) => rule.limit).map(({ limit }) => [`Most ${limit.name} per operator`, limit.amount]),
    ...line.rules.filter((rule) => rule.tool).map(({ tool }) => [`Most stations with ${tool.name}`, tool.stations]),
    ...line.tasks.map(({ id, times }) => [`Time of task ${id}`, times.join(" / ")]),
  ]);
}
