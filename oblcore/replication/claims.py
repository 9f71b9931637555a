"""A paper's claims, each with our verdict."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from . import verdicts
from .notebook import show
from .scores import Score
from .study import Study

COLUMNS = ["claim", "published", "ours", "verdict", "source", "reconstructed"]
FITTED = ["interpretation", "ours_fitted", "verdict_fitted"]


def _for_reading(claims: pd.DataFrame) -> pd.DataFrame:
    source = (" (" + claims.source + ")").where(claims.source != "", "")
    shown = claims[["published", "ours", "verdict"]].set_axis((claims.claim + source).rename("claim"))
    fitted = claims.verdict_fitted + ": " + claims.ours_fitted
    heading, *others = [*filter(None, claims.interpretation.unique())] or [""]
    if others:
        heading = "an interpretation that fits"
        fitted = fitted + " (" + claims.interpretation + ")"
    if heading:
        shown[f"with {heading}"] = fitted.where(claims.interpretation != "", "").to_numpy()
    return shown


class Claims(Study):
    _claims: Sequence[dict[str, Any]] = ()

    def claim(
        self,
        claim: str,
        published: Any,
        ours: Any,
        holds: bool,
        partly: bool = False,
        *,
        source: str = "",
        on: Iterable[str] | str | None = None,
        reconstructed: bool = False,
        interpretation: str | None = None,
    ) -> None:
        """Record a verdict, unless the run departs from the paper in what the claim rests on.

        `source` is where the paper says it, and `on` the experiments that it rests on, by default all. A claim that
        rests on a `reconstructed` rival is set apart. With an `interpretation` that fits the printed column, the
        verdict is a second one, on a claim that was recorded before.
        """
        if not self.scope.judges_claims([on] if isinstance(on, str) else on):
            verdict = verdicts.NOT_JUDGED
        elif holds:
            verdict = "holds"
        else:
            verdict = "holds in part" if partly else "does not hold"
        rows = {each["claim"]: each for each in self._claims}
        if interpretation is None:
            values = claim, str(published), str(ours), verdict, source, reconstructed
            rows[claim] = dict(zip(COLUMNS, values)) | dict.fromkeys(FITTED, "")
        elif claim in rows:
            rows[claim] |= dict(zip(FITTED, (interpretation, str(ours), verdict)))
        else:
            raise ValueError(f"Record the claim {claim!r} as the paper describes its method first.")
        self._claims = list(rows.values())

    def count_claim(
        self,
        claim: str,
        published: int,
        ours: int,
        of: int,
        remark: str = "",
        duels: pd.DataFrame | None = None,
        **about: Any,
    ) -> None:
        """A claimed count holds if ours is at least 80% of it, and in part from 50%. `about` is for `claim`.

        A count of lower means can be luck. So with `duels`, the significant wins must also outnumber the losses, and
        for the claim to hold in full they must make up half of the claimed count.
        """
        holds = ours >= 0.8 * published
        partly = ours >= 0.5 * published
        remarks = [remark] if remark else []
        if duels is not None:
            tested = Score.of(duels.outcome)
            holds = holds and tested.wins > tested.losses and 2 * tested.wins >= published
            partly = partly and tested.wins > tested.losses
            remarks.append(f"Holm-corrected win/tie/loss {tested}")
        found = f"{ours} of {of} ({'; '.join(remarks)})" if remarks else f"{ours} of {of}"
        self.claim(claim, published, found, holds, partly, **about)

    def gain_claim(self, claim: str, published: str, duels: pd.DataFrame, **about: Any) -> None:
        """A gain holds if it is significant on most functions, and in part if there are more such wins than losses."""
        tested = Score.of(duels.outcome)
        holds = tested.wins > len(duels) / 2
        self.claim(claim, published, f"win/tie/loss {tested}", holds, tested.wins > tested.losses, **about)

    def claims(self, shown: bool = True) -> None:
        table = pd.DataFrame(self._claims, columns=[*COLUMNS, *FITTED])
        self.save("claims", table)
        if not shown:
            return
        caption = """The paper's claims, each recomputed from our runs and judged by
            [a fixed rule](../docs/verdicts.md#on-a-claim). Win/tie/loss counts the functions on which a rank-sum test
            finds the method better, no different, or worse. Such a test can disagree with the means."""
        apart = """These claims rest on a rival that we had to reconstruct, so a failure may be our reconstruction's."""
        for text, part in (caption, table[~table.reconstructed]), (apart, table[table.reconstructed]):
            if len(part):
                self.caption(text, "claims.csv")
                show(_for_reading(part))
        marked = table.assign(claim=table.claim.where(~table.reconstructed, table.claim + " [reconstructed rival]"))
        self._for_print("claims", _for_reading(marked), caption=caption)

    def holds(self, claim: str) -> bool:
        """Whether the claims that contain these words hold in full."""
        found = [each["verdict"] for each in self._claims if claim in each["claim"]]
        if not found:
            recorded = "; ".join(each["claim"] for each in self._claims) or "none"
            raise ValueError(f"No claim contains {claim!r}. The claims so far are: {recorded}.")
        return all(verdict == "holds" for verdict in found)

    def questions(self, answers: Mapping[str, str]) -> None:
        """What we asked, and the paper did not claim."""
        table = pd.Series(answers, name="answer").rename_axis("our own question").to_frame()
        self.table("questions", table, caption="What we also asked, though the paper makes no claim about it.")
