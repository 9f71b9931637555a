"""`join` merges like with like, and nothing else."""

import numpy as np
import pytest

from oblcore import Problem, compare, problem

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:Too few runs", "ignore:With a population")


def runs_of(method="de", problems="classic/F9", **changes):
    settings = dict(runs=3, max_evals=200, rng=1) | ({"dim": 3} if isinstance(problems, str) else {}) | changes
    return compare([method], [problems] if isinstance(problems, str) else problems, **settings)


def bowl(x):
    return x @ x


@pytest.mark.parametrize("shifts", [(None, "random"), (0.1, 0.2), ("random", "random:1"), (0.1, [0.1, -0.1, 0.1])])
def test_another_shift_is_another_problem(shifts):
    with pytest.raises(ValueError, match="not the same on both sides.*label them apart"):
        runs_of(shift=shifts[0]).join(runs_of("gwo", shift=shifts[1]))


def test_another_box_is_another_problem():
    narrow, wide = ({"bowl": Problem(bowl, [(-half, half)] * 2)} for half in (1, 9))
    with pytest.raises(ValueError, match="the box"):
        runs_of("de", narrow).join(runs_of("gwo", wide))
    assert len(runs_of("de", narrow).join(runs_of("gwo", narrow)).runs) == 6


def test_a_name_and_the_problem_that_it_stands_for_are_the_same():
    built = [problem("classic/F9", 3, shift=0.1)]
    assert runs_of(shift=0.1).join(runs_of("gwo", built)).runs.function.nunique() == 1


def test_further_runs_from_another_seed_are_pooled():
    first, second = runs_of(), runs_of(rng=2)
    both = first.join(second)
    assert both.runs.run.tolist() == [1, 2, 3, 4, 5, 6]
    assert both.runs.value.tolist() == [*first.runs.value, *second.runs.value]
    assert np.array_equal(both.best_point("classic/F9", "de", 5), second.best_point("classic/F9", "de", 2))
    for same in first, runs_of(runs=5):
        with pytest.raises(ValueError, match="count twice.*another rng"):
            both.join(same)


def test_runs_with_other_settings_are_not_pooled():
    with pytest.raises(ValueError, match="max_evals 200 on one and 300"):
        runs_of().join(runs_of(rng=2, max_evals=300))
    other = compare({"de": ("de", {"F": 0.9})}, ["classic/F9"], dim=3, runs=3, max_evals=200, rng=2)
    with pytest.raises(ValueError, match="the options"):
        runs_of().join(other)
