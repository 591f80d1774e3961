"""Units as they are built. A *variant* is a model with some of its options."""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from taktline.v1.line_pb2 import Line
from taktline.v1.sequencing_pb2 import Unit
from taktline_service.problem.fitting import take_rates
from taktline_service.problem.reading import model_names

_GOLDEN = 0.6180339887


class Variant(NamedTuple):
    model: int
    lacks: frozenset[str] = frozenset()  # options that its model may have


class Options:
    def __init__(self, line: Line) -> None:
        self._rates, self._names = take_rates(line), model_names(line)
        self._of_model = [
            [task.id for task in line.tasks if task.id in self._rates and task.times[model]]
            for model in range(len(self._names))
        ]

    def variant_of(self, unit: Unit) -> Variant:
        model = self._names.index(unit.model)
        return Variant(model, frozenset(self._of_model[model]).difference(unit.options))

    def unit_of(self, variant: Variant) -> Unit:
        options = [option for option in self._of_model[variant.model] if option not in variant.lacks]
        return Unit(model=self._names[variant.model], options=options)

    def at_take_rates(self, counts: Sequence[int]) -> list[Variant]:
        """So many units of each model. Each option is dealt evenly over the combinations of those before it."""
        variants: list[Variant] = []
        due = dict.fromkeys(self._rates, Fraction(1, 2))
        for model, count in enumerate(counts):
            units: list[tuple[str, ...]] = [()] * count
            for option in self._of_model[model]:
                rate = Fraction(self._rates[option]).limit_denominator(10**8)
                units.sort()
                for unit in range(count):
                    gets, due[option] = divmod(due[option] + rate, 1)
                    units[unit] += () if gets else (option,)
            variants += [Variant(model, frozenset(lacks)) for lacks in units]
        return variants


def dealt(units: Iterable[Variant], models: Sequence[int]) -> list[Variant]:
    """The units in an order of their models, with each variant spread evenly among those of its model."""
    places = [
        ((unit + (0.5 + number * _GOLDEN) % 1) / count, number, variant)
        for number, (variant, count) in enumerate(Counter(units).items())
        for unit in range(count)
    ]
    queues: dict[int, list[Variant]] = {model: [] for model in models}
    for _, _, variant in sorted(places, key=lambda place: place[:2], reverse=True):
        queues[variant.model].append(variant)
    return [queues[model].pop() for model in models]


def numbered(order: Sequence[Variant]) -> tuple[list[Variant], list[int]]:
    """The order's variants, and the order by their numbers. Another order of the same units has the same variants."""
    variants = sorted(set(order), key=lambda variant: (variant.model, sorted(variant.lacks)))
    number = {variant: index for index, variant in enumerate(variants)}
    return variants, [number[variant] for variant in order]
