import { deepEqual, equal } from "node:assert/strict";
import { test } from "node:test";
import { grouped, inPageWords } from "../../service/taktline_service/server/web/static/model/messages.js";
import { LINE } from "./samples.js";

const worded = (text) => inPageWords({ text }, LINE);

test("a flag with its value becomes a button that applies it", () => {
  const { text, remedies } = worded(`'Mate' may be a pair: give --column "Mate=sync_with", or --row-order free`);
  equal(text, "'Mate' may be a pair: choose “Read ‘Mate’ as synchronous partner”, or “Allow any order”");
  deepEqual(
    remedies.map(({ options }) => options),
    [{ columns: { Mate: "sync_with" } }, { row_order: "free" }],
  );
});

test("a flag without a value leads to its control", () => {
  const { text, remedies } = worded(
    "build its station several times (benches, --parallel) or let heavy models run over (--overrun)",
  );
  equal(text, "build its station several times or let heavy models run over");
  deepEqual(
    remedies.map(({ control }) => control),
    ["parallel", "overrun"],
  );
  equal(
    worded("The standard deviations (std_dev) have no effect without --service-level.").text,
    "The standard deviations have no effect without a service level.",
  );
  deepEqual(worded("see --later-flag"), { text: "see the later flag", remedies: [] });
});

test("remedies that the server has tried take the place of those in the text", () => {
  const tried = { label: "Read B as time", flag: '--column "B=time"', options: { columns: { B: "time" } } };
  const { remedies } = inPageWords({ text: 'give --column "B=time" or --column "C=time"', remedies: [tried] });
  deepEqual(
    remedies.map(({ label, options }) => [label, options]),
    [["Read ‘B’ as time", tried.options]],
  );
});

test("ids give way to names, and what a file says is left alone", () => {
  equal(worded("task a takes 20, and task b 25").text, "task a (Frame) takes 20, and task b 25");
  equal(
    worded("there is no job '0f8fad5b-d9cb-469f-a165-70867728950e': it was deleted").text,
    "there is no such job: it was deleted",
  );
  for (const text of ["column 'sync_with' is empty", "part A--b is unknown", "see task_list.csv"])
    equal(worded(text).text, text);
});

test("like problems make one group, and two stay apart", () => {
  const tooLong = (row, more = "") =>
    `row ${row}, column C: task t${row} takes ${row}.5 on M${row}, longer than the cycle time of 1${more}`;
  const texts = [
    tooLong(2),
    "the line has a loop",
    tooLong(3, " (likewise on 1 more model)"),
    tooLong(14),
    "row 5: 'x' is no time",
    "row 6: 'y' is no time",
  ];
  deepEqual(
    grouped(texts.map((text) => ({ text }))).map((group) => group.length),
    [3, 1, 1, 1],
  );
});
