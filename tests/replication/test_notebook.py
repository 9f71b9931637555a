"""What every notebook uses to show and save its outputs."""

import matplotlib.pyplot as plt
import numpy as np

from oblcore.replication.notebook import Page


def test_saved_figures_keep_pale_colours_apart(tmp_path):
    figure, ax = plt.subplots()
    ax.imshow(np.random.default_rng(0).random((20, 20, 3)), extent=(2, 3, 0, 1))
    for left, colour in enumerate(["#D9EAF3", "#D9F0EA"]):
        ax.axvspan(left, left + 1, color=colour)
    with plt.rc_context():
        Page("bands", quick=False, output=tmp_path).figure("bands", figure)
    pixels = (255 * plt.imread(tmp_path / "figures/bands/bands.png")[..., :3]).round().reshape(-1, 3)
    assert {(0xD9, 0xEA, 0xF3), (0xD9, 0xF0, 0xEA)} <= set(map(tuple, pixels))
