"""A line of three places and four people, small enough to work out by hand."""

from taktline import Assignment, Line, Upload, read_line, with_terms

TASKS = "task,time,predecessors,skill\na,4,,\nb,4,a,\nc,4,b,glue\nd,4,c,spot welding\ne,4,d,\nf,4,e,glue\n"
SKILLS = "task,Ann,Bo,Cy,Di\na,x,x,,x\nb,x,x,,x\nc,x,x,,\nd,,x,x,\ne,,,x,\nf,,,x,\n"
PLACES = [("a", 1, "Ann"), ("b", 1, "Ann"), ("c", 2, "Bo"), ("d", 2, "Bo"), ("e", 3, "Cy"), ("f", 3, "Cy")]
PLAN_CSV = "task,station,person\n" + "".join(f"{task},{station},{name}\n" for task, station, name in PLACES)
PLAN = Assignment(cycle_time=12, placements=[{"task": t, "station": s, "people": [name]} for t, s, name in PLACES])


def team(skills=SKILLS, **terms) -> Line:
    line = read_line(Upload("line.csv", TASKS.encode()))
    return with_terms(line, people=Upload("skills.csv", skills.encode()), **terms)


def who(plan):
    sides = (side for station in plan.stations for side in station.sides if side.tasks)
    return {side.people[0]: "".join(task.task for task in side.tasks) for side in sides}
