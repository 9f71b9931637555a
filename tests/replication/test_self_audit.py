import pandas as pd
import pytest

from oblcore.experiments.files import RUNS_FROM
from oblcore.replication import self_audit
from oblcore.replication.notebook import Page


@pytest.mark.parametrize("quick", [False, True])
def test_a_new_audit_is_drawn_as_a_redraw_would_draw_it(tmp_path, monkeypatch, quick):
    just_below_a_tie = pd.DataFrame({"method": ["de"], "check": "control", "measured": 0.08499999999999999})
    monkeypatch.setattr(self_audit, "_audits", lambda *methods, **settings: just_below_a_tie)
    monkeypatch.setenv(RUNS_FROM, "code")
    found = self_audit.table(Page("your_own_method", quick=quick, output=tmp_path), workers=1)
    assert found.measured.tolist() == [0.085]
