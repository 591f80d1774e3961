"""Gives a line its people: from a skill matrix, and then who is absent and whose pace is set."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from taktline._text import listed, nearest
from taktline.files.building.draft import Draft
from taktline.files.building.skill_marks import STANDARD_PACE, read_marks
from taktline.files.building.skill_subjects import Subjects
from taktline.files.building.term_names import loosely
from taktline.files.cells.addresses import Address
from taktline.files.cells.problems import Note, unreadable
from taktline.files.detection.skill_tables import SUBJECTS, SkillTable
from taktline.files.line_file import ReadOptions
from taktline.v1.people_pb2 import Person


def check_skill_options(options: ReadOptions) -> None:
    if options.skills_are not in (None, "paces", "times"):
        raise unreadable(f"--skills-are: write paces or times, not '{options.skills_are}'")
    if options.skills_by not in (None, *SUBJECTS):
        raise unreadable(f"--skills-by: write task, station or skill, not '{options.skills_by}'")
    if options.levels and options.skills_are == "times":
        raise unreadable("--levels gives paces, so it does not go with --skills-are times")
    for keyword in ("skills_are", "skills_by", "levels", "stations_from"):
        if getattr(options, keyword) and not options.people:
            raise unreadable(f"--{keyword.replace('_', '-')} says how to read a skill matrix: give one with --people")


def set_people(
    draft: Draft, table: SkillTable, subjects: Subjects, options: ReadOptions, source: Address, note: Note
) -> None:
    """They replace the line's own."""
    del draft.line.people[:]
    if not table.people:
        draft.problems.add("the skill matrix names no person", source)
    if not (kind := options.skills_by or subjects.kind_of(table, source)):
        return
    own_times = options.skills_are == "times"
    if own_times and kind != "task":
        draft.problems.add(f"people's own times must be by task, but the matrix is by {kind}", source)
    needed = subjects.needed(kind, table.subjects, source)
    held = _held(draft, table, read_marks(table.marks, options.skills_are, options.levels, draft.problems, note))
    for name, address in table.people:
        has = held[name]
        values = {
            task: min((has.get(subject, 0) for subject in needed[task]), default=STANDARD_PACE)
            for task in draft.tasks
            if task in needed
        }
        draft.addresses[f"line.people[{len(draft.line.people)}]"] = address
        set_skills(draft.line.people.add(name=name), values, own_times=own_times)
    if kind != "task" and needed:
        free = [task for task, wanted in needed.items() if not wanted]
        anyone = f" Anyone can do the tasks that need none: {listed(free)}" * bool(free)
        note(f"{source} is by {kind}: whoever has one can do its tasks.{anyone}")
    if needed and (lacking := [task for task in draft.tasks if task not in needed]):
        note(f"{source} does not cover these tasks, so nobody can do them: {listed(lacking)}")


def set_skills(person: Person, values: Mapping[str, float], *, own_times: bool) -> None:
    """`values` are by task, with 0 for one that the person cannot do."""
    able = {task: value for task, value in values.items() if value}
    person.tasks[:] = able
    if own_times or set(able.values()) != {STANDARD_PACE}:
        (person.times if own_times else person.paces)[:] = able.values()


def _held(draft: Draft, table: SkillTable, values: Mapping[str, float]) -> dict[str, dict[str, float]]:
    held: dict[str, dict[str, float]] = defaultdict(dict)
    for person, subject, text, address in table.marks:
        if text in values and held[person].setdefault(subject, values[text]) != values[text]:
            draft.problems.add(f"{person} has two marks for {subject}: keep one", address)
    return held


def set_absent(draft: Draft, texts: Iterable[str]) -> None:
    """Everyone else is there. A text is a name, or names with commas between."""
    known = {loosely(person.name) for person in draft.line.people}
    lists = ([text] if loosely(text) in known else re.split(";" if ";" in text else ",", text) for text in texts)
    absent = [_person(draft, name.strip(), "--absent") for each in lists for name in each if name.strip()]
    names = {person.name for person in absent if person}
    for person in draft.line.people:
        person.absent = person.name in names


def set_paces(draft: Draft, paces: Mapping[str, float]) -> None:
    """0 takes someone back to the paces of the matrix."""
    for name, pace in paces.items():
        if not (person := _person(draft, name, "--pace")):
            continue
        if pace == 0:
            person.ClearField("pace")
        elif pace <= 1:
            draft.problems.add(f"a pace is a percentage: write {name}={pace * 100:g}, not {pace:g}", Address("--pace"))
        else:
            person.pace = pace
            draft.addresses[f"line.people[{list(draft.line.people).index(person)}].pace"] = Address("--pace")


def _person(draft: Draft, name: str, flag: str) -> Person | None:
    people = draft.line.people
    found = [one for one in people if one.name == name] or [one for one in people if loosely(one.name) == loosely(name)]
    if len(found) == 1:
        return found[0]
    names = [person.name for person in people]
    hint = f" (did you mean {close}?)" if (close := nearest(name, names)) else f": the people are {listed(names)}"
    text = f"nobody is called {name}{hint}" if names else "the line has no people: give a skill matrix with --people"
    draft.problems.add(text, Address(flag))
    return None
