import { deepEqual } from "node:assert/strict";
import { test } from "node:test";
import { lockMessages, locksIn, namedLocks } from "../../service/taktline_service/server/web/static/model/locks.js";
import {
  assignmentOf,
  nameOf,
  operatorsOf,
  outlineOf,
  stationsOf,
  withTaskAt,
} from "../../service/taktline_service/server/web/static/model/operators.js";
import { jobDraft, LINE, sent } from "./samples.js";

const TWO_SIDED = { ...LINE, twoSided: true };
const side = (name, operator, task) => ({ side: `SIDE_${name}`, operator, tasks: [{ task }] });
const CREW = operatorsOf(TWO_SIDED, {
  stations: [{ number: 1, sides: [side("LEFT", undefined, "a"), side("LEFT", 2, "b"), side("RIGHT", 1, "c")] }],
});

test("a side may have several operators, in the chart, in moves and in what is sent", () => {
  const [{ keys }] = stationsOf(TWO_SIDED, CREW);
  deepEqual(
    keys.map((key) => nameOf(TWO_SIDED, key)),
    ["station 1 left", "station 1 left, operator 2", "station 1 right"],
  );
  const moved = withTaskAt(CREW, "c", keys[1], 0);
  deepEqual(sent(assignmentOf(TWO_SIDED, moved)).placements.slice(0, 2), [
    { task: "a", station: 1, side: "SIDE_LEFT", position: 1 },
    { task: "c", station: 1, side: "SIDE_LEFT", operator: 2, position: 1 },
  ]);
  deepEqual(operatorsOf(TWO_SIDED, outlineOf(moved)), moved);
});

test("a station's lock holds all of its operators, and each can be locked alone", () => {
  const whole = locksIn(TWO_SIDED, CREW, [{ station: 1, side: "SIDE_UNSPECIFIED" }]);
  const second = { tasks: ["a"], operators: [whole.operators[1]] };
  deepEqual(
    [whole, second].map((locks) => namedLocks(TWO_SIDED, CREW, locks).map(({ name }) => name)),
    [["station 1"], ["station 1 left, operator 2", "task a Frame"]],
  );
  deepEqual(locksIn(TWO_SIDED, CREW, sent(lockMessages(second))), second);
});

test("a run of three or more empty stations is one column", () => {
  const stations = stationsOf(LINE, { 3: ["a"], 7: ["b"], 5000: ["c"], 6000: [] });
  deepEqual(
    stations.map(({ number, until }) => [number, until]),
    [
      [1, 1],
      [2, 2],
      [3, 3],
      [4, 6],
      [7, 7],
      [8, 4999],
      [5000, 5000],
    ],
  );
});

test("a job without any plan still shows what its locks kept", () => {
  const { operators, locks } = jobDraft({
    result: {},
    locks: [{ station: 2 }],
    kept: [{ station: 2, tasks: ["b", "a"], isWhole: true }],
  });
  deepEqual([operators, locks.operators], [{ 2: ["b", "a"] }, ["2"]]);
});
