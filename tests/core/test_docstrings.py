"""What `help()` shows of the core: every argument explained, a legible signature, and examples that run."""

import doctest
import inspect
import re

import numpy as np
import pytest

import oblcore

STUDIED = [oblcore.METHODS[name] for name in ("sogwo", "de-pob", "code", "ien-gwo", "eosso")]
DOCUMENTED = [oblcore.minimize, oblcore.problem, oblcore.Problem, oblcore.Search, oblcore.Population, *STUDIED]


@pytest.mark.parametrize("public", DOCUMENTED)
def test_the_examples_run(public):
    names = {"oblcore": oblcore, "np": np}
    examples = doctest.DocTestParser().get_doctest(public.__doc__, names, public.__name__, None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("public", DOCUMENTED)
def test_every_argument_is_explained(public):
    section = re.split(r"\n\w+\n-+\n", inspect.getdoc(public).partition("\nParameters\n")[2])[0]
    explained = ", ".join(re.findall(r"^(\w[\w, ]*) : ", section, re.MULTILINE)).split(", ")
    assert explained == list(inspect.signature(public).parameters)


def test_signatures_show_types_by_name():
    for public in [*DOCUMENTED, *oblcore.METHODS.values()]:
        assert not re.search(r"FieldInfo|Annotated|numpy\.|: '?Any", str(inspect.signature(public))), public
