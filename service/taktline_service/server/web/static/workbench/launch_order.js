// The order in which to launch the models on the open plan.

import { post } from "../api.js";
import { byId, count, download, element, numberIn, rounded, table } from "../dom.js";
import { onAsk } from "./asking.js";
import { MODEL_COLOURS } from "./chart.js";
import { draft } from "./draft.js";
import { factsOf, withUnit } from "./lines.js";
import { keyOf, nameOf } from "./operators.js";
import { judgedRequest } from "./verdict.js";

const SECONDS = 5, MOST_UNITS = 500, MOST_CAUSES = 10;
const LONG_RUN = 100; // units, for a demand that may have been typed as a ratio

onAsk("launch-order", "Launch order", async (show, signal) => {
  const { line } = draft, { models } = factsOf(line), time = (amount) => withUnit(line, rounded(amount));
  const { launchOrder } = await post("v1/sequence", { ...judgedRequest(draft), units: numberIn("launch-units"), minUnits: LONG_RUN, timeLimitSeconds: SECONDS }, signal);
  const { order, overload, overloadLowerBound, optimal, evenSpreadOverload, causes, violations } = launchOrder;
  const bound = optimal ? "No order of these units has less." : `No order of these units has less than ${time(overloadLowerBound)}.`;
  const colour = (model) => (models.length <= MODEL_COLOURS ? `model-${models.indexOf(model)}` : "every-model");
  const rows = causes.slice(0, MOST_CAUSES).map((cause) => [nameOf(line, keyOf(cause.station, cause.side)), cause.models.join(", "), time(cause.overload)]);
  // The apostrophe keeps a spreadsheet from running a name as a formula.
  const cell = (model) => `"${model.replace(/^[\s=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  const save = () => download(new Blob(["\ufeffunit,model\r\n", ...order.map((model, index) => `${index + 1},${cell(model)}\r\n`)]), "launch-order.csv");
  show(
    element("p", { className: "lead" }, overload ? `${count(order.length, "unit")} with ${time(overload)} of overload.` : `${count(order.length, "unit")} with no overload.`),
    element("p", {}, overload ? `That is work left to a helper. ${bound} ` : "",
      evenSpreadOverload ? `With each model spread evenly, it would be ${time(evenSpreadOverload)}.` : "",
      violations.length ? ` The plan breaks ${count(violations.length, "rule")}.` : ""),
    element("ol", { className: "order" }, ...order.slice(0, MOST_UNITS).map((model, index) =>
      element("li", { className: colour(model), title: model }, element("small", {}, index + 1), element("bdi", {}, model)))),
    order.length > MOST_UNITS ? element("p", { className: "note" }, `These are the first ${MOST_UNITS}. The download has all.`) : "",
    rows.length ? table("What causes the overload", ["Operator", "Models in a row", "Overload"], rows, causes.length) : "",
    element("p", {}, element("button", { onclick: save }, "Download as CSV")));
}, byId("launch-form"));
