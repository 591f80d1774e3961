"""Every plan of a tiny one-model line with crews, work spaces, unattended time or a U shape."""

from itertools import combinations, permutations, product


def _time(line, task, person):
    """None if the person cannot do it."""
    if person is None:
        return task.times[0]
    held = dict(zip(line.people[person].tasks, line.people[person].times, strict=True))
    return held.get(task.id)


def fewest_on_a_u(line, cycle):
    """(stations, operators), or None."""
    for count in range(1, len(line.tasks) + 1):
        teams = list(permutations(range(len(line.people)), count)) if line.people else [[None] * count]
        for stops in product(range(2 * count), repeat=len(line.tasks)):
            stop = {task.id: at for task, at in zip(line.tasks, stops, strict=True)}
            in_order = all(stop[before] <= stop[task.id] for task in line.tasks for before in task.predecessors)
            if in_order and any(_u_fits(line, cycle, stop, team) for team in teams):
                return count, count
    return None


def _u_fits(line, cycle, stop, team):
    for station, person in enumerate(team):
        tasks = [task for task in line.tasks if stop[task.id] in (station, 2 * len(team) - 1 - station)]
        times = [_time(line, task, person) for task in tasks]
        if None in times or any(time + task.machine_time > cycle for time, task in zip(times, tasks, strict=True)):
            return False
        if sum(times) + 2 * line.crossing * (len({stop[task.id] for task in tasks}) > 1) > cycle:
            return False
    return True


def fewest_with_crews(line, cycle, most_stations):
    """(stations, operators), or None. Tasks are taken in every order, each at the earliest start after those before."""
    found = []

    def place(done, station, free, staff):
        """`done` has each task's station and finish, and `free` when each of this station's operators is."""
        if len(done) == len(line.tasks):
            found.append((station + 1, len(staff)))
        if station == most_stations or (found and (station + 1, len(staff)) >= min(found)):
            return
        crew = min(len(free) + 2, line.crew or 1)
        for task in (task for task in line.tasks if task.id not in done and done.keys() >= set(task.predecessors)):
            for team in combinations(range(crew), task.operators or 1):
                for hired in _staffings(line, staff, [(station, operator) for operator in team]):
                    times = [_time(line, task, hired[station, operator]) for operator in team]
                    start = max(_ready(line, cycle, task, done, station), *(free.get(one, 0) for one in team))
                    if None not in times and (finish := start + max(times)) + task.machine_time <= cycle:
                        place(done | {task.id: (station, finish)}, station, free | dict.fromkeys(team, finish), hired)
        place(done, station + 1, {}, staff)

    place({}, 0, {}, {})
    return min(found, default=None)


def _staffings(line, staff, places):
    new = [place for place in places if place not in staff]
    people = [person for person in range(len(line.people)) if person not in staff.values()]
    for chosen in permutations(people, len(new)) if line.people else [[None] * len(new)]:
        yield staff | dict(zip(new, chosen, strict=True))


def _ready(line, cycle, task, done, station):
    ready = 0
    for other in (other for other in line.tasks if other.id in done):
        at, finish = done[other.id]
        collides = {*task.occupies} & {*other.occupies, *other.blocks} or {*task.blocks} & {*other.occupies}
        if at == station and (collides or other.id in task.predecessors):
            ready = max(ready, finish + other.machine_time)
        if other.id in task.predecessors:
            ready = max(ready, finish + other.cure_time - (station - at) * cycle)
    return ready
