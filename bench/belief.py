"""Fits the judge, which tells the pairs of a path that are translations from those that are not.

collect: aligns the cases of belief_cases.py and keeps every path that was judged, with the truth. Each round
adds          to the last, since the paths depend on the judge: collect and fit twice after a change to the
signs.
fit:     writes src/paralign/sentences/judge_weights.py. With --without it leaves those texts out.
warnings: counts the translations and the unrelated texts that get the warning. Give it a new --seed.
"""

import argparse
import pickle
import warnings
from random import Random
from unittest import mock

import belief_cases
import numpy as np
from layout import ROOT
from scipy.optimize import minimize
from scipy.special import expit

import paralign
from paralign._core.aligner import SIGNS, weigh_signs
from paralign.sentences import passes as passes_module

SAMPLES = ROOT / "build" / "belief"
WEIGHTS = ROOT / "src" / "paralign" / "sentences" / "judge_weights.py"
N_UNITS = 10
CHUNK = 48  # Paths are cut into runs of this many beads, so that NumPy can follow all the chains at once.
LONGEST_OMISSION = 6  # The rest of a longer run of omissions is cut out, since it teaches nothing.
N_EARLIER, EARLIER_WEIGHT = 2, 0.4  # Besides a run's last path, so many earlier ones count, with this weight.
SHORT = 4  # A path with more pairs than this counts by the square root of their number.
FALSE_COST = 2.0  # To trust a false pair costs this many times as much as to doubt a true one.
SHORT_FALSE = 2.0  # Short texts have little to vouch for them, so to trust them wrongly costs more.
RIDGE = 0.6
TRUE, FALSE, UNKNOWN = 1, 0, -1


def judged_paths(case):
    """The signs and the truth of each path that is judged while a case is aligned."""
    aligner = case.aligner or paralign.Aligner(threads=1, **case.options)
    found, judge = [], passes_module.Passes.judge

    def spy(passes, *unchanged):
        with mock.patch.object(passes_module, "weigh_signs", side_effect=weigh_signs) as weigh:
            judge(passes, *unchanged)
        bitext = passes.bitext
        *rungs, _ = passes.path.between((0, 0), bitext.corners[-1])
        sides = []
        for side, half in enumerate(bitext.halves):
            positions = bitext.origins[side] if bitext.origins else range(rungs[side][-1])
            homes = [case.homes[side][half.sentence(position)] for position in positions]
            sides.append(
                [set(homes[low:high]) for low, high in zip(rungs[side], rungs[side][1:], strict=False)]
            )
        truth = [
            UNKNOWN if not (s and t) or -1 in s & t else int(bool(s & t)) for s, t in zip(*sides, strict=True)
        ]
        found.append((np.array(weigh.call_args.args[0]), np.array(truth)))

    with mock.patch.object(passes_module.Passes, "judge", spy), warnings.catch_warnings(action="ignore"):
        aligner.align(*case.sides)
    return [path for path in found if (path[1] != UNKNOWN).any()]


def collect(seed, texts):
    SAMPLES.mkdir(parents=True, exist_ok=True)
    for text in texts:
        rng, samples = Random(f"{seed} {text}"), []
        for case in belief_cases.cases(text, rng):
            *earlier, last = judged_paths(case) or [None]
            chosen = earlier[:1] + rng.sample(earlier[1:], min(len(earlier[1:]), N_EARLIER - 1))
            samples += [(case.kind, EARLIER_WEIGHT, *path) for path in chosen]
            samples += [(case.kind, 1.0, *last)] if last else []
        (SAMPLES / f"{text}@{seed}").write_bytes(pickle.dumps(samples))


def chunks(samples):
    """Arrays by bead of a chunk and then by chunk: signs and truth.

    Then each chunk's weight, kind and start.
    """
    rows = []
    for kind, weight, signs, truth in samples:
        paired = signs[:, SIGNS.index("omitted")] == 0
        since = np.arange(len(truth)) - np.maximum.accumulate(np.where(paired, np.arange(len(truth)), -1))
        signs, truth = signs[since <= LONGEST_OMISSION], truth[since <= LONGEST_OMISSION]
        weight *= (SHORT / max(paired.sum(), SHORT)) ** 0.5
        is_short = paired.sum() <= SHORT or kind == "tail"
        weight *= SHORT_FALSE if is_short and (truth == FALSE).any() else 1
        for first in range(0, len(truth), CHUNK):
            own, short = slice(first, first + CHUNK), max(first + CHUNK - len(truth), 0)
            padded = (
                np.pad(signs[own], ((0, short), (0, 0))),
                np.pad(truth[own], (0, short), constant_values=UNKNOWN),
            )
            rows.append((*padded, weight, kind, first == 0))
    signs, truth, *rest = map(np.array, zip(*rows, strict=True))
    return signs.transpose(1, 0, 2).copy(), truth.T.copy(), *rest


def step(odds, a, b, c, d):
    """One step of the chain on log odds, with its slopes by the odds and by the four transitions."""
    x = np.exp(np.clip(odds, -40, 40))
    above, below = x * a + b, x * c + d
    return np.log(above / below), x * a / above - x * c / below, x / above, 1 / above, -x / below, -1 / below


def chain_loss(evidence, truth, weights, is_start, constants):
    """The cross-entropy of the beliefs, its slopes by the evidence and the constants, and the log odds."""
    start, (leave, enter) = constants[0], expit(constants[1:])
    before, after = np.zeros_like(evidence), np.zeros_like(evidence)
    before[0], forward, backward = start * is_start, {}, {}
    for k in range(1, CHUNK):
        before[k], *forward[k] = step(before[k - 1] + evidence[k - 1], 1 - leave, enter, leave, 1 - enter)
    for k in range(CHUNK - 2, -1, -1):
        after[k], *backward[k] = step(after[k + 1] + evidence[k + 1], 1 - leave, leave, enter, 1 - enter)
    odds, counted = before + after + evidence, np.choose(truth + 1, (0, FALSE_COST, 1)) * weights
    loss = (counted * (np.logaddexp(0, odds) - (truth == TRUE) * odds)).sum()
    own = counted * (expit(odds) - (truth == TRUE))
    slopes, by_leave, by_enter, carried = own.copy(), 0, 0, 0
    for k in range(CHUNK - 1, 0, -1):
        carried, (by_odds, a, b, c, d) = carried + own[k], forward[k]
        by_leave, by_enter = by_leave + carried @ (c - a), by_enter + carried @ (b - d)
        carried = carried * by_odds
        slopes[k - 1] += carried
    by_start, carried = (carried + own[0]) @ is_start, 0
    for k in range(CHUNK - 1):
        carried, (by_odds, a, b, c, d) = carried + own[k], backward[k]
        by_leave, by_enter = by_leave + carried @ (b - a), by_enter + carried @ (c - d)
        carried = carried * by_odds
        slopes[k + 1] += carried
    return loss, slopes, [by_start, by_leave * leave * (1 - leave), by_enter * enter * (1 - enter)], odds


def fit(samples):
    """The chain's two probabilities, and the table that `weigh_signs` takes.

    The belief at a document's start is fitted too, but dropped: it is the mix of these cases, not of users'
    texts.
    """
    signs, truth, weights, kinds, is_start = chunks(samples)
    signs = signs.reshape(-1, len(SIGNS))
    is_pair, is_omission = (
        signs[:, 0] > 0,
        (signs[:, 0] == 0) & signs.any(1),
    )  # A repeated pair counts as one.
    # The search is quicker on signs with mean 0 and variance 1. Column 0, which is constant, takes up the
    # means.
    pairs, omissions = signs[is_pair], signs[is_omission]
    basis = np.diag(1 / np.where(pairs.std(0) > 1e-4, pairs.std(0), 1))
    basis[0, 1:] = -pairs.mean(0)[1:] * basis.diagonal()[1:]
    pairs, omissions = pairs @ basis.astype("f4"), omissions @ basis.astype("f4")

    def unpacked(x):
        return x[:3], x[3:-N_UNITS].reshape(len(SIGNS), -1).astype("f4"), x[-N_UNITS:].astype("f4")

    def loss(x, report=False):
        constants, table, outer = unpacked(x)
        sums, evidence = pairs @ table, np.zeros(len(signs))
        damping = 1 / np.sqrt(1 + sums[:, 1:] ** 2)
        units = sums[:, 1:] * damping
        evidence[is_pair], evidence[is_omission] = sums[:, 0] + units @ outer, omissions @ table[:, 0]
        value, slopes, by_constants, odds = chain_loss(
            evidence.reshape(truth.shape), truth, weights, is_start, constants
        )
        if report:
            return odds
        by_pair, by_omission = (slopes.ravel()[rows].astype("f4") for rows in (is_pair, is_omission))
        by_table = pairs.T @ np.c_[by_pair, by_pair[:, None] * outer * damping * damping * damping]
        by_table[:, 0] += by_omission @ omissions
        slope = np.r_[by_constants, by_table.ravel(), by_pair @ units]
        return value + RIDGE * x[3:] @ x[3:], slope + np.r_[0, 0, 0, 2 * RIDGE * x[3:]]

    first = np.r_[0, -4, -4, np.random.default_rng(0).normal(0, 0.1, (len(SIGNS) + 1) * (N_UNITS + 1) - 1)]
    best = minimize(loss, first, jac=True, method="L-BFGS-B", options={"maxiter": 220, "maxcor": 30}).x
    odds = loss(best, report=True)
    for kind in sorted(set(kinds)):
        true, false = (odds[:, kinds == kind][truth[:, kinds == kind] == label] for label in (TRUE, FALSE))
        print(f"{kind}: {(true < 2.2).sum():,} of {len(true):,} true pairs under 0.9, ", end="")
        print(f"{(false > 2.2).sum():,} of {len(false):,} false ones over it")
    constants, table, outer = unpacked(best)
    return expit(constants[1:]), np.c_[(basis @ table).T, np.r_[0, outer]]


def write(chain, table):
    rows = "".join(
        f"    {''.join(f'{weight:6.3f},' for weight in column)}  # {name}\n"
        for name, column in zip((*SIGNS, "the unit itself"), table.T, strict=True)
    )
    WEIGHTS.write_text(
        '"""The constants of the judge. ``python bench/belief.py fit`` writes them."""\n\n'
        "from array import array\n\n"
        "# The chances that a translated stretch ends after a bead, and that an unrelated one does.\n"
        f"CHAIN = {', '.join(f'{value:.4f}' for value in chain)}\n\n"
        "# Each row has the weights of one sign: first its own, and then those in the hidden units.\n"
        f"# fmt: off\n_ROWS = (\n{rows})\n# fmt: on\n"
        f'WEIGHTS = memoryview(array("f", _ROWS)).cast("B").cast("f", {table.T.shape})\n',
        encoding="utf-8",
    )


def count_warnings(seed, texts):
    counts = {"true": [0, 0], "false": [0, 0]}
    for text in texts:
        for case in belief_cases.cases(text, Random(f"{seed} {text}")):
            if case.kind in counts and min(map(len, case.sides)) >= 8 and not (case.options or case.aligner):
                with warnings.catch_warnings(record=True, action="always") as caught:
                    paralign.align(*case.sides)
                counts[case.kind][bool(caught)] += 1
    for kind, (n_quiet, n_warned) in counts.items():
        print(f"{kind}: {n_warned} of {n_quiet + n_warned} get the warning")


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("task", choices=["collect", "fit", "warnings"])
    parser.add_argument("--seed", type=int, default=101, help="the draw of the cases")
    parser.add_argument("--without", default="", help="texts to leave out, separated by commas")
    args = parser.parse_args()
    texts = [text for text in belief_cases.TEXTS if text.split("+")[0] not in args.without.split(",")]
    if args.task == "collect":
        return collect(args.seed, texts)
    if args.task == "warnings":
        return count_warnings(args.seed, texts)
    files = [path for text in texts for path in sorted(SAMPLES.glob(f"{text}@*"))]
    write(*fit([sample for path in files for sample in pickle.loads(path.read_bytes())]))


if __name__ == "__main__":
    main()
