// The fields for a plant's terms. Demands, limits and tools are offered for the names that the line has.

import { MOST_BYTES } from "./api.js";
import { byId, element, numberIn } from "./dom.js";

const FILES = { walking: "walking", set_ups: "set-ups" };

const inputsOf = (id) => [...byId(id).querySelectorAll("input")];
const numbersIn = (id) =>
  Object.fromEntries(inputsOf(id).filter((input) => input.value).map((input) => [input.name, input.valueAsNumber]));

// A line of one model has no field for its demand.
let soleDemand;

const demand = () => numbersIn("demands");

// Undefined unless the demand is in whole units.
export function demandUnits() {
  const counts = soleDemand ? [soleDemand] : Object.values(demand());
  return (counts.every(Number.isInteger) && counts.reduce((sum, each) => sum + each, 0)) || undefined;
}

// Named as the reader's options.
export function terms() {
  return {
    overrun: numberIn("overrun"),
    parallel: byId("parallel").checked,
    service_level: numberIn("service-level"),
    limits: numbersIn("limits"),
    tools: numbersIn("tools"),
    ...(Object.keys(demand()).length && { demand: demand() }),
  };
}

export const termFiles = () =>
  Object.entries(FILES).map(([option, id]) => [option, byId(id).files[0]]).filter(([, file]) => file);

// A copy takes the chosen file's place, since a browser refuses to read a file again once it has been saved anew.
for (const input of Object.values(FILES).map(byId)) {
  input.onchange = async () => {
    const [chosen] = input.files, copy = new DataTransfer();
    if (!chosen || chosen.size > MOST_BYTES) return;
    copy.items.add(new File([await chosen.arrayBuffer()], chosen.name));
    input.files = copy.files;
  };
}

export function forgetTermFiles() {
  for (const id of Object.values(FILES)) byId(id).value = "";
}

// The line with just the form's terms: an emptied field switches one off. Rules keep their order.
export function withTerms(line) {
  const { overrun, parallel, service_level: serviceLevel, limits, tools } = terms(), shares = new Map(Object.entries(demand()));
  const wanted = new Map([
    ...Object.entries(limits).map(([name, amount]) => [`limit ${name}`, { limit: { name, amount } }]),
    ...Object.entries(tools).map(([name, stations]) => [`tool ${name}`, { tool: { name, stations } }]),
  ]);
  const keys = (line.rules ?? []).map((rule) => (rule.limit ? `limit ${rule.limit.name}` : rule.tool ? `tool ${rule.tool.name}` : rule));
  const rules = [...new Set([...keys, ...wanted.keys()])].map((key) => (typeof key === "string" ? wanted.get(key) : key)).filter(Boolean);
  const models = byId("demands").hidden ? line.models : line.models.map(({ name }) => ({ name, demandShare: shares.get(name) }));
  return { ...line, overrun, parallel, serviceLevel, models, rules };
}

// With `keep`, what was typed holds wherever the line says nothing. With `stay`, the fields are not folded or unfolded.
export function showTerms(line, keep, stay = keep) {
  const { tasks = [], rules = [], models = [] } = line;
  const typed = (id) => (keep ? byId(id).value : "");
  byId("overrun").value = line.overrun || typed("overrun");
  byId("service-level").value = line.serviceLevel ?? typed("service-level");
  byId("parallel").checked = line.parallel ?? (keep && byId("parallel").checked);

  const offer = (id, names, given, caption, limits) => {
    const values = new Map([...(keep ? Object.entries(numbersIn(id)) : []), ...given]);
    const all = [...new Set([...names, ...given.map(([name]) => name)])];
    byId(id).hidden = !all.length;
    byId(id).replaceChildren(...all.map((name) =>
      element("label", {}, caption(name), element("input", { type: "number", name, value: values.get(name) ?? "", ...limits }))));
  };
  const ofKind = (kind, field) => rules.filter((rule) => rule[kind]).map((rule) => [rule[kind].name, rule[kind][field] ?? 0]);
  const mix = models.length > 1 ? models : [];
  const shares = mix.filter((model) => model.demandShare !== undefined).map((model) => [model.name, model.demandShare]);
  const used = tasks.flatMap((task) => Object.keys(task.uses ?? {})), needed = tasks.flatMap((task) => task.needs ?? []);
  offer("demands", mix.map((model) => model.name), shares, (name) => `Demand for ${name}`, { min: 0, step: "any", placeholder: "Equal" });
  offer("limits", used, ofKind("limit", "amount"), (name) => `Most ${name} per operator`, { min: 0, step: "any", placeholder: "No limit" });
  offer("tools", needed, ofKind("tool", "stations"), (name) => `Most stations with ${name}`, { min: 1, placeholder: "Any" });
  byId("units-source").hidden = !mix.length && !models[0]?.demandShare;
  soleDemand = mix.length ? undefined : models[0]?.demandShare;
  const hasTerms = line.overrun || line.parallel || line.serviceLevel || used.length || needed.length;
  if (!stay) byId("terms").open = Boolean(hasTerms || tasks.some((task) => task.stdDev || task.zone || "takeRate" in task));
}
