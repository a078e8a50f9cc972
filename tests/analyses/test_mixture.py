import csv
import gzip
import json
import math

import numpy as np
import pytest

from cytomine.analyses.mixture import Mixture, fit_mixture
from cytomine.errors import InputError


def drawn(noise, shape, count, seed=0):
    random = np.random.default_rng(seed)
    uniform = 1 - random.random(count)
    return np.where(random.random(count) < noise, uniform, uniform ** (1 / shape))


def log_likelihood(p, noise, shape):
    return np.log(noise + (1 - noise) * shape * p ** (shape - 1)).sum(axis=-1)


@pytest.mark.parametrize(
    ("noise", "shape", "count"), [(0.5, 0.3, 10**6), (0.9, 0.1, 10**5), (0.0, 0.5, 10**5)]
)
def test_recovers_known_parameters(noise, shape, count):
    fit = fit_mixture(drawn(noise, shape, count))
    assert (fit.noise, fit.shape, fit.count) == pytest.approx((noise, shape, count), abs=0.015)


@pytest.mark.parametrize(
    "p",
    [drawn(0.6, 0.2, count, seed=count) for count in (30, 100, 500)]
    + [np.append(drawn(0, 0.6, 300), outlier) for outlier in (1e-20, 1e-40, 1e-60)],
)
def test_beats_a_grid_search(p):
    fit = fit_mixture(p)
    grid = np.linspace(0.002, 0.998, 100)
    assert fit.log_likelihood == pytest.approx(log_likelihood(p, fit.noise, fit.shape))
    assert fit.log_likelihood >= max(log_likelihood(p, grid[:, None], shape).max() for shape in grid)


def test_order_of_rows_changes_nothing():
    p = drawn(0.7, 0.3, 2000)
    assert fit_mixture(p) == fit_mixture(p[::-1])


@pytest.mark.parametrize("p", [[5e-324] * 10, [5e-324, *[1.0] * 20], [5e-324, 1.0, *drawn(0.5, 0.3, 50)]])
def test_extreme_values_give_finite_scores(p):
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        fit = fit_mixture(np.array(p))
        for fdr in (1e-300, 0.01, 1.0):
            assert np.isfinite(fit.scores(np.array(p), fdr)).all()
            json.dumps(fit.to_dict(fdr), allow_nan=False)
    assert fit.scores(np.array(p), 0.01)[0] > 0


@pytest.mark.parametrize(
    "p", [drawn(1, 1, 50), drawn(1, 1, 20000), drawn(0, 2, 1000), np.ones(100), np.full(100, 0.5)]
)
def test_no_signal_is_an_error(p):
    with pytest.raises(InputError, match=r"no signal.*--score"):
        fit_mixture(p)


@pytest.mark.parametrize("count", [0, 1, 9])
def test_too_few_values_are_an_error(count):
    with pytest.raises(InputError, match="at least 10"):
        fit_mixture(np.full(count, 1e-9))


def test_threshold_has_the_asked_share_of_noise():
    fit = Mixture(0.6, 0.25, 100, 50.0)
    tau = fit.threshold(0.05)
    assert fit.pi_upper * tau / (0.6 * tau + 0.4 * tau**0.25) == pytest.approx(0.05)
    assert fit.scores(np.array([tau, tau / math.e]), 0.05) == pytest.approx([0, 0.75])


@pytest.mark.parametrize("fdr", [0.7, 0.9, 1.0])
def test_every_value_passes_once_the_rate_reaches_the_share_of_noise(fdr):
    fit = Mixture(0.6, 0.25, 100, 50.0)
    assert fit.threshold(fdr) == pytest.approx(1)
    assert fit.scores(np.array([1.0, 1 / math.e]), fdr) == pytest.approx([0, 0.75])


def test_lymphoma_scores_are_bionets(shared):
    folder = shared / "data" / "networks"
    with gzip.open(folder / "dlbcl_dataLym.converted.tsv.gz", "rt") as table:
        p = {row["label"]: float(row["o.pval"]) for row in csv.DictReader(table, delimiter="\t")}
    values = np.array(list(p.values()))
    scores = dict(zip(p, fit_mixture(values).scores(values, 0.001), strict=True))

    def listed(name):
        rows = (line.split() for line in (folder / name).read_text().splitlines() if line[0] != "#")
        return {label: float(score) for label, score in rows if score != "n/a"}

    theirs, module = listed("dlbcl_heinz_nodes.txt"), listed("dlbcl_bionet_solution_nodes.hnz")
    assert {label: scores[label] for label in theirs} == pytest.approx(theirs, abs=1e-3)
    assert len(module) == 46
    assert sum(scores[label] for label in module) == pytest.approx(70.17, abs=0.01)
