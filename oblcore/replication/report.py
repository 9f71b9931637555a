"""The notebook of one paper."""

from .against_paper import AgainstPaper
from .claims import Claims


class Report(Claims, AgainstPaper):
    """A study whose runs are set against a paper's numbers and its claims."""
