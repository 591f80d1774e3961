"""The model mix: a heavy model may overrun the cycle time, if the average over the demand fits."""

from taktline._limits import MAX_OVERRUN
from taktline._terms.term import Feature, Flag, Term


def _fault(overrun: float) -> str:
    return "" if 0 <= overrun <= MAX_OVERRUN else f"write a percentage from 0 to {MAX_OVERRUN:,}, not {overrun:g}"


def _remark(overrun: float) -> str:
    return f"The overrun is {overrun:g}%. For {100 * overrun:g}%, give --overrun {100 * overrun:g}." * (0 < overrun < 1)


class Mix(Term):
    features = (Feature("overrun", lambda line: line.overrun),)
    flags = (
        Flag(
            name="--demand",
            keyword="demand",
            kind="shares",
            help="Demand shares, such as EV=30,FV=70.",
            form=("MODEL=SHARE", "model", "EV=30,FV=70"),
        ),
        Flag(
            name="--overrun",
            keyword="overrun",
            kind="percent",
            feature="overrun",
            help="How far a heavy model may run past the cycle time, if the average fits.",
            fault=_fault,
            remark=_remark,
        ),
    )
