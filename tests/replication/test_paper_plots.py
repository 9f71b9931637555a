"""The curves of the papers' figures, on runs small enough to work out by hand."""

import matplotlib.pyplot as plt
import pandas as pd
import pytest

from oblcore.experiments.results import Results
from oblcore.replication import paper_plots


def three_runs(minimum, scale=1):
    """The errors start at 1000, 2000 and 6000 times `scale`, and end at 1, 2 and 6 times."""
    errors = [scale * error for error in (1, 2, 6)]
    curves = [{"iteration": [0, 10], "value": [minimum + 1000 * error, minimum + error]} for error in errors]
    runs = pd.DataFrame({"function": "F1", "algorithm": "DE", "error": errors})
    return Results(runs.assign(value=runs.error + minimum), [{"minimum": minimum, "curve": each} for each in curves])


def drawn(results, **options):
    figure = paper_plots.convergence(results, "iteration", **options)
    plt.close(figure)
    return figure.axes[0]


@pytest.mark.parametrize(
    ("options", "end", "label"),
    [
        ({}, 2, "error"),
        ({"statistic": "mean"}, 3, "mean error"),
        ({"quantity": "value"}, 102, "value"),
        ({"statistic": "mean", "quantity": "value"}, 103, "mean value"),
    ],
)
def test_the_curve_is_the_chosen_statistic_of_the_chosen_quantity(options, end, label):
    ax = drawn(three_runs(100), **options)
    assert (ax.lines[0].get_ydata()[-1], ax.get_ylabel()) == (end, label)


@pytest.mark.parametrize(("minimum", "scale", "axis"), [(0, 1, "log"), (-10, 1e-3, "linear"), (-10, 1, "symlog")])
def test_values_stay_in_view_whatever_their_sign(minimum, scale, axis):
    ax = drawn(three_runs(minimum, scale), quantity="value")
    low, high = ax.get_ylim()
    assert ax.get_yscale() == axis
    assert low < minimum + 2 * scale < minimum + 2000 * scale < high


def test_a_misspelt_choice_is_refused():
    with pytest.raises(ValueError, match="value"):
        drawn(three_runs(0), quantity="values")
    plt.close("all")
