"""Tries each remedy before it is offered."""

from collections.abc import Callable

from taktline.files.cells.problems import Fault, LineFileError
from taktline.files.cells.remedies import Guess, Remedy
from taktline.files.line_file import LineFile

_MOST_TRIALS = 12
_MOST_TASKS = 2000  # past which trying would slow a reading that has succeeded
_SURE = ("row_order", "time_unit", "stations_as")  # these change no cell's role

# Reads the file again, with one more option.
Attempt = Callable[[Remedy], LineFile]


def with_tried_remedies(error: LineFileError, attempt: Attempt) -> LineFileError:
    """A remedy works if the file then reads, or if the fault gives way to others that can be mended."""
    known, outcomes = {fault.text for fault in error.faults}, dict[str, LineFileError | None]()

    def works(remedy: Remedy, fault: Fault) -> bool:
        if remedy.flag not in outcomes:
            if len(outcomes) == _MOST_TRIALS:
                return False
            outcomes[remedy.flag] = _failure(attempt, remedy)
        if (after := outcomes[remedy.flag]) is None:
            return True
        stuck = [other for other in after.faults if other.text not in known and not other.remedies]
        is_gone = all(other.text != fault.text for other in after.faults)
        return is_gone and 4 * len(stuck) <= (len(after.partial.tasks) if after.partial else 0)

    return error.with_faults(
        fault._replace(remedies=tuple(remedy for remedy in fault.remedies if works(remedy, fault)))
        for fault in error.faults
    )


def tried_guesses(found: LineFile, attempt: Attempt) -> tuple[Guess, ...]:
    """With only the remedies under which the file still reads."""

    def works(remedy: Remedy) -> bool:
        return remedy.option in _SURE or len(found.line.tasks) > _MOST_TASKS or not _failure(attempt, remedy)

    return tuple(guess._replace(remedies=tuple(filter(works, guess.remedies))) for guess in found.guesses)


def _failure(attempt: Attempt, remedy: Remedy) -> LineFileError | None:
    try:
        attempt(remedy)
    except LineFileError as error:
        return error
    return None
