"""Sizes one design with SciPy and prints: the answer, its loss, the seconds taken.

usage: peers.py PROBLEM NUMBER...

The numbers are the arguments of the function of that name below.
"""
import sys
import time

import numpy as np
from scipy import linalg, sparse, special, stats
from scipy.sparse.linalg import splu


def least(loss, target, low, high=None):
    """The least n >= low with loss(n) <= target, and that loss.

    Without a high that is known to meet the target, steps of doubling size find one.
    """
    best, step = None, 1
    while high is None:
        n = low + step - 1
        if (best := loss(n)) <= target:
            high = n
        else:
            low, step = n + 1, 2 * step
    while low < high:
        n = (low + high) // 2
        if (value := loss(n)) <= target:
            high, best = n, value
        else:
            low = n + 1
    return high, loss(high) if best is None else best


def stationary(source, sink, rate, size, pin, order):
    """The stationary distribution of a chain with the given transitions.

    Fixing the weight of one likely state, pin, keeps the matrix sparse; a row of ones would not.
    """
    states = np.arange(size)
    diagonal = -np.bincount(source, rate, size)
    diagonal[pin] = 1
    rate = np.where(sink == pin, 0, rate)
    matrix = sparse.csc_matrix((np.r_[rate, diagonal], (np.r_[sink, states], np.r_[source, states])), (size, size))
    weight = splu(matrix, permc_spec=order, diag_pivot_thresh=0).solve((states == pin).astype(float))
    return weight / weight.sum()


def fdl(load, granularity, target):
    def loss(lines):
        # The chain is dense, so LAPACK's LU is the faster one. Time is in mean packets.
        delay = granularity * np.arange(lines + 1)
        now, level = delay[:, None], delay[None, :]
        later = np.maximum(now, level)
        idle = np.exp(-load * (later - level))
        above = 1 - idle - load / (load + 1) * idle * np.exp(now - later) * np.expm1((load + 1) * (later - delay[-1]))
        matrix = -np.diff(above, axis=1, prepend=1).T - np.eye(lines + 1)
        matrix[0] = 1
        pi = linalg.solve(matrix, np.eye(1, lines + 1)[0], check_finite=False)
        lost = load * pi @ np.exp(delay - delay[-1])
        return lost / (1 + lost)

    return least(loss, target, 0)


def bursty_fdl(load, granularity, scv, persistence, target):
    a = (1 + np.sqrt((scv - 1) / (scv + 1))) / 2
    theta = 2 * load * np.array([a, 1 - a])
    after = persistence * np.eye(2) + (1 - persistence) * np.array([a, 1 - a])
    # The time in each stage while the horizon is beyond the longest delay.
    beyond = linalg.inv(np.eye(2) - theta[:, None] * (after - np.eye(2)))

    def loss(lines):
        delay = granularity * np.arange(lines + 1)
        now, level, tau = delay[:, None], delay[None, :], delay[-1]
        later, over = np.maximum(now, level), np.exp(now - tau)
        reach = np.exp(now - later)
        matrix = np.zeros((2, lines + 1, 2, lines + 1))  # by the next stage and delay, and then the present ones
        for r, rate in enumerate(theta):
            # The chance of a wait above each level, at the end of a gap in stage r.
            within = reach - over + reach * np.exp(-rate * (later - level)) * np.expm1((rate + 1) * (later - tau)) / (rate + 1)
            direct = -np.diff(within, axis=1, prepend=1 - over).T
            returning = -np.diff(-np.expm1(rate * (delay - tau)), prepend=1)[:, None] * over.T
            for s in range(2):
                matrix[:, :, s] += after[r, :, None, None] * (beyond[s, r] * returning + (direct if s == r else 0))
        size = 2 * (lines + 1)
        matrix = matrix.reshape(size, size) - np.eye(size)
        matrix[0] = 1
        pi = linalg.solve(matrix, np.eye(1, size)[0], overwrite_a=True, check_finite=False)
        lost = beyond @ theta @ pi.reshape(2, -1) @ over[:, 0]
        return lost / (1 + lost)

    return least(loss, target, 0)


def node(wavelengths, load, target):
    w = int(wavelengths)

    def loss(c):
        i, j = np.tril_indices(w + 1, m=c + 1)
        state, width = np.arange(i.size), np.minimum(i, c) + 1
        below = np.minimum(i - 1, c) + 1
        taken, lost = load * i, (i == w) | (j == c)
        sink = np.r_[state + width, state + width + 1, state - below, state - below - 1]
        rate = np.r_[load * (w - i), np.where(lost, 0, taken), i - j, j]
        real = rate > 0
        pin = np.searchsorted(i, int(load * w)) + min(int(load * load * w), c)
        pi = stationary(np.tile(state, 4)[real], sink[real], rate[real], state.size, pin, "MMD_AT_PLUS_A")
        return pi[lost] @ taken[lost] / (load * w)

    # The pool is larger than the mean number of busy converters.
    return least(loss, target, int(load * load * w), w)


def jet(sources, load, target):
    m, rho = int(sources), load / (1 - load)

    def loss(k):
        state = np.arange((k + 1) * (m - k + 1))
        j, i = np.divmod(state, k + 1)
        starts = (m - i - j) * rho
        sink = np.r_[np.where(i < k, state + 1, state + k + 1), state - 1, state - k - 1]
        rate = np.r_[starts, i, j]
        real = rate > 0
        pi = stationary(np.tile(state, 3)[real], sink[real], rate[real], state.size, min(int(m * load), k), "MMD_AT_PLUS_A")
        return (pi * starts)[i == k].sum() / (pi @ starts)

    # Segmentation and Engset bracket the answer.
    n = np.arange(m + 1)
    segmentation = np.cumsum(stats.binom.sf(n, m, load)[::-1])[::-1] / (m * load)
    others = stats.binom.logpmf(n, m - 1, load)
    engset = np.exp(others - np.logaddexp.accumulate(others))
    return least(loss, target, np.argmax(segmentation <= target), np.argmax(engset <= target))


def pool(erlangs, share, scv, high_target, low_target):
    a = (1 + np.sqrt((scv - 1) / (scv + 1))) / 2
    theta = 2 * erlangs * np.array([a, 1 - a])

    def losses(total, shared):
        state = np.arange(2 * total + 2)
        k, arrivals = state // 2, theta[state % 2]
        up = np.where(k < shared, 1, np.where(k < total, share, 0))
        sink = np.r_[state - 2, 2 * k, 2 * k + 1, 2 * k + 2, 2 * k + 3]
        rate = np.r_[k, (1 - up) * arrivals * a, (1 - up) * arrivals * (1 - a), up * arrivals * a, up * arrivals * (1 - a)]
        real = rate > 0
        pin = 2 * min(int(erlangs), shared)
        seen = arrivals * stationary(np.tile(state, 5)[real], sink[real], rate[real], state.size, pin, "NATURAL") / erlangs
        return seen[-2:].sum(), seen[2 * shared:].sum()

    def high_loss(total):
        """At the smallest shared pool that serves the low class."""
        shared, low = least(lambda n: losses(total, n)[1], low_target, int(erlangs * (1 - low_target)), total)
        return losses(total, shared)[0] if low <= low_target else 1

    total, _ = least(high_loss, high_target, int(erlangs))
    _, loss = least(lambda reserved: losses(total, total - reserved)[0], high_target, 0)
    return total, loss


def router(ports, wavelengths, load, burstiness, target):
    n, m, p = int(wavelengths), int(ports * wavelengths), load / ports
    stop, start = 1 / burstiness, p / (1 - p) / burstiness
    count = np.arange(m + 1)
    stay = stats.binom.pmf(count, count[:, None], 1 - stop)
    join = stats.binom.pmf(count, m - count[:, None], start)
    phases = sparse.csr_matrix([np.convolve(stay[a], join[a])[:m + 1] for a in count])

    def loss(lines):
        queue, active = np.divmod(np.arange((n * lines + 1) * (m + 1)), m + 1)
        backlog = queue + active - n
        step = phases[active].tocoo()
        sink = np.clip(backlog, 0, n * lines)[step.row] * (m + 1) + step.col
        pi = stationary(step.row, sink, step.data, queue.size, int(n * load), "NATURAL")
        return pi @ np.maximum(backlog - n * lines, 0) / (n * load)

    return least(loss, target, 0)


def erlang(erlangs, target):
    def loss(n):
        # SciPy's incomplete gamma function is far faster than any chain.
        return np.exp(n * np.log(erlangs) - erlangs - special.gammaln(n + 1)) / special.gammaincc(n + 1, erlangs)

    return least(loss, target, int(erlangs))


def main():
    problem = {f.__name__: f for f in (fdl, bursty_fdl, node, jet, pool, router, erlang)}[sys.argv[1]]
    numbers = [float(text) for text in sys.argv[2:]]
    times = []
    while sum(times) < 2:
        began = time.perf_counter()
        answer, loss = problem(*numbers)
        times.append(time.perf_counter() - began)
    print(answer, repr(float(loss)), min(times))


if __name__ == "__main__":
    main()
