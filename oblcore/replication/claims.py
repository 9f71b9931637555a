"""A paper's claims, each with our verdict."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from ..comparison.statistics import tally
from . import verdicts
from .study import Study


class Claims(Study):
    _claims: Sequence[dict[str, str]] = ()

    def claim(self, claim: str, published: Any, ours: Any, holds: bool, partly: bool = False) -> None:
        """Recomputed claims count functions, so they are judged only if all functions were run."""
        verdict = "holds" if holds else "holds in part" if partly else "does not hold"
        verdict = verdict if self.conclusive else verdicts.NOT_JUDGED
        self._claims = [each for each in self._claims if each["claim"] != claim]
        self._claims.append({"claim": claim, "published": str(published), "ours": str(ours), "verdict": verdict})

    def count_claim(
        self, claim: str, published: int, ours: int, of: int, remark: str = "", duels: pd.DataFrame | None = None
    ) -> None:
        """A claimed count holds if ours is at least 80% of it, and in part from 50%.

        A count of lower means can be luck. So with `duels`, the significant wins must also outnumber the losses, and
        for the claim to hold in full they must make up half of the claimed count.
        """
        holds, partly = ours >= 0.8 * published, ours >= 0.5 * published
        if duels is not None:
            wins, losses = (duels.outcome == "win").sum(), (duels.outcome == "loss").sum()
            holds, partly = holds and wins > losses and 2 * wins >= published, partly and wins > losses
            remark = "; ".join(filter(None, [remark, f"Holm-corrected win/tie/loss {tally(duels.outcome)}"]))
        self.claim(claim, published, f"{ours} of {of}" + (f" ({remark})" if remark else ""), holds, partly)

    def gain_claim(self, claim: str, published: str, duels: pd.DataFrame) -> None:
        """A gain holds if it is significant on most functions, and in part if there are more such wins than losses."""
        wins, losses = (duels.outcome == "win").sum(), (duels.outcome == "loss").sum()
        self.claim(claim, published, f"win/tie/loss {tally(duels.outcome)}", wins > len(duels) / 2, wins > losses)

    def claims(self, shown: bool = True) -> None:
        caption = """The paper's claims, each recomputed from our runs and judged by
            [a fixed rule](../docs/verdicts.md#on-a-claim). Win/tie/loss counts the functions on which a rank-sum test
            finds the method better, no different, or worse. Such a test can disagree with the means."""
        table = pd.DataFrame(self._claims)
        self.table("claims", table, caption=caption) if shown else self.save("claims", table)

    def holds(self, claim: str) -> bool:
        """Whether the claims that contain these words hold in full."""
        return all(each["verdict"] == "holds" for each in self._claims if claim in each["claim"])

    def questions(self, answers: Mapping[str, str]) -> None:
        """What we asked, and the paper did not claim."""
        table = pd.Series(answers, name="answer").rename_axis("our own question").to_frame()
        self.table("questions", table, caption="What we also asked, though the paper makes no claim about it.")
