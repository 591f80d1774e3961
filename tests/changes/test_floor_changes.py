"""What changes for the partners of a joint task, and on the legs of a U."""

from taktline import Assignment, Line
from taktline._changes.changeover_list import changeover_list
from taktline._changes.lines import LinePair
from taktline._changes.plans import PlanPair

LINE = Line(tasks=[{"id": task, "times": [3]} for task in "abc"])


def changes(old, new):
    plans = PlanPair((LINE, LINE), Assignment(placements=old), Assignment(placements=new))
    found = changeover_list(LinePair(LINE, LINE), plans, all_sheets=False).operators
    details = {each.place: [task.detail for task in (*each.comes, *each.goes, *each.changes)] for each in found}
    return plans.moved, [each.sentence for each in plans.differences([])], details


def test_a_new_partner_changes_three_work_sheets():
    def plan(partner):
        joint = {"task": "a", "station": 1, "position": 1, "joint_placements": [{"operator": partner, "position": 1}]}
        own = [{"task": task, "station": 1, "operator": at, "position": 2} for at, task in enumerate("bc", 2)]
        return [joint, *own]

    moved, differences, details = changes(plan(2), plan(3))

    assert (moved, len(differences)) == (["a"], 1)
    assert details == {
        "station 1, operator 1": ["now done by station 1, operator 1 with 3"],
        "station 1, operator 2": ["to station 1, operator 3"],
        "station 1, operator 3": ["from station 1, operator 2"],
    }


def test_another_leg_is_a_move_and_the_numbering_of_the_way_out_is_no_new_order():
    def plan(*places):
        return [{"task": task, "station": 1, "leg": leg, "position": at} for task, leg, at in places]

    old = plan(("a", "LEG_IN", 1), ("b", "LEG_IN", 2), ("c", "LEG_OUT", 1))

    assert changes(old, plan(("a", "LEG_IN", 1), ("b", "LEG_IN", 2), ("c", "LEG_OUT", 3))) == ([], [], {})
    moved, _, details = changes(old, plan(("a", "LEG_IN", 1), ("b", "LEG_OUT", 1), ("c", "LEG_OUT", 2)))
    assert (moved, details) == (["b"], {"station 1": ["now on the way out"]})
