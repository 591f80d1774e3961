// What the page looks up in a line. A line is never changed in place, so this is worked out once for each.

const known = new WeakMap();

export function factsOf(line) {
  if (!known.has(line)) {
    const models = line.models?.length ? line.models : [{ name: "default" }];
    const weights = models.map((model) => model.demandShare ?? 1), total = weights.reduce((sum, each) => sum + each, 0);
    const successors = new Map(line.tasks.map((task) => [task.id, []]));
    for (const task of line.tasks) for (const before of task.predecessors ?? []) successors.get(before)?.push(task.id);
    known.set(line, {
      tasks: new Map(line.tasks.map((task) => [task.id, task])),
      models: models.map((model) => model.name),
      shares: weights.map((weight) => weight / (total || 1)),
      successors,
      partners: new Map((line.syncPairs ?? []).flatMap(({ first, second }) => [[first, second], [second, first]])),
    });
  }
  return known.get(line);
}

export const withUnit = (line, text) => (line.timeUnit ? `${text} ${line.timeUnit}` : text);

// As `Line.station_names` says: past the last name, S3 is followed by S4 if it is the third, and OP40 by OP40+1.
export function stationLabel({ stationNames: names = [] }, number) {
  if (number <= names.length || !names.length) return names[number - 1] ?? `${number}`;
  const last = names.at(-1), [, stem, digits] = last.match(/^(.*?)(\d*)$/), [, base = last, steps = 0] = last.match(/^(.+)\+(\d{1,6})$/) ?? [];
  if (Number(digits) === names.length) return stem + `${number}`.padStart(digits.length, "0");
  return `${base}+${Number(steps) + number - names.length}`;
}

// The line with the names that its stations have in a result's plan.
export const lineAfter = (line, result) =>
  (result?.renumbering?.stationNames?.length ? { ...line, stationNames: result.renumbering.stationNames } : line);

export function taskTitle(line, id) {
  const name = factsOf(line).tasks.get(id)?.name;
  return name ? `${id} ${name}` : id;
}

// A request that names neither a cycle time nor stations means the line's own. The server adds the features rule itself.
export function spelledOut({ line, options = {} }) {
  const { cycleTime, stations, ...rest } = line;
  const isAsked = options.cycleTime || options.takt || options.stations;
  return {
    line: { ...rest, rules: (line.rules ?? []).filter((rule) => !rule.features) },
    options: isAsked ? options : { ...options, cycleTime, stations },
  };
}
