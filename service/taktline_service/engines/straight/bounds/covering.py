"""The linear programme that covers every task with the fewest loads, by Chambolle and Pock's primal-dual steps.

A simplex solver would be exact, but these steps can pause at any time and need no library to load. Nothing rests on
their accuracy.
"""

from taktline_service.jit import Floats, Ints, Record, kernel


class Cover(Record):
    task_at: Ints  # the tasks of each load, packed
    task: Ints
    use: Floats  # [load]
    price: Floats  # [task], in stations
    price_step: Floats  # [task]
    use_step: float  # over a load's length
    shortfall: Floats  # [task]
    mean_price: Floats  # [task], over the last call


@kernel
def improve_cover(cover: Cover, rounds: int) -> None:
    price, shortfall = cover.price, cover.shortfall
    for task in range(len(price)):
        shortfall[task], cover.mean_price[task] = 1.0, 0.0
    for _ in range(rounds):
        for load in range(len(cover.use)):
            start, end, gain = cover.task_at[load], cover.task_at[load + 1], -1.0
            for i in range(start, end):
                gain += price[cover.task[i]]
            old = cover.use[load]
            if old > 0 or gain > 0:
                cover.use[load] = new = max(old + gain * cover.use_step / (end - start), 0.0)
                for i in range(start, end):
                    shortfall[cover.task[i]] -= 2 * new - old
        for task in range(len(price)):
            price[task] = min(max(price[task] + cover.price_step[task] * shortfall[task], 0.0), 1.0)
            cover.mean_price[task] += price[task] / rounds
            shortfall[task] = 1.0
