"""`./run`, in a scratch folder, with stand-ins for Python that install nothing."""

import shutil
import subprocess
import sys

import pytest
from checkout import ROOT

# It answers as a Python of its version would. Its environments link to the checkout, and their pip does nothing.
STAND_IN = """#!/bin/sh
if [ "$1" = -c ]; then exec "{real}" -S -c "import sys; sys.version_info = (3, {minor}, 0); $2"; fi
shift 2
"{real}" -S -m venv --without-pip "$@"
for venv; do :; done
(cd "$venv"/lib/python*/site-packages && echo "${{venv%/.venv}}" >_oblcore.pth)
rm "$venv/bin/python"
printf '#!/bin/sh\\necho 3.{minor}\\n' >"$venv/bin/python"
chmod +x "$venv/bin/python"
"""


@pytest.fixture
def checkout(tmp_path):
    (tmp_path / "thèse").mkdir()
    return tmp_path / "thèse"


@pytest.fixture
def run(tmp_path, checkout):
    tools = tmp_path / "my tools"
    tools.mkdir()
    for name in ("cat", "chmod", "cksum", "dirname", "mkdir", "rm"):
        (tools / name).symlink_to(shutil.which(name))
    for name in ("run", "requirements.lock"):
        shutil.copy(ROOT / name, checkout)

    def with_pythons(minors, named=None):
        for name, minor in minors.items():
            (tools / name).write_text(STAND_IN.format(real=sys.executable, minor=minor))
            (tools / name).chmod(0o755)
        variables = {"PATH": str(tools), "PYTHON": str(tools / named) if named else ""}
        return subprocess.run([checkout / "run", "python"], env=variables, capture_output=True, text=True)

    return with_pythons


@pytest.mark.parametrize(
    ("minors", "named", "chosen"),
    [
        ({"python3": 14, "python3.12": 12}, None, "3.12"),
        ({"python3": 13, "python3.11": 11}, None, "3.13"),
        ({"python3": 9, "python3.14": 14}, None, "3.14"),
        ({"python3": 12, "mine": 14}, "mine", "3.14"),
    ],
)
def test_a_python_with_wheels_is_preferred_unless_another_is_named(run, minors, named, chosen):
    done = run(minors, named)
    assert done.stdout.strip() == chosen
    assert ("C compiler" in done.stderr) == (chosen == "3.14")


def test_an_old_python_is_refused_before_anything_is_built(run, checkout):
    done = run({"python3": 10})
    assert done.returncode == 1 and "3.11 or newer" in done.stderr
    assert not (checkout / ".venv").exists()


def test_a_changed_lock_leaves_nothing_of_the_old_environment(run, checkout):
    run({"python3": 12})
    dropped = checkout / ".venv" / "a package that left the lock"
    dropped.touch()
    assert run({}).returncode == 0 and dropped.exists()
    (checkout / "requirements.lock").write_text("numpy==2.0.0\n")
    assert run({}).returncode == 0 and not dropped.exists()


def test_the_link_to_the_checkout_can_be_read_in_any_locale(run, checkout):
    run({"python3": 11})
    (link,) = checkout.glob(".venv/lib/*/site-packages/*.pth")
    assert (link.parent / link.read_text(encoding="ascii").strip()).samefile(checkout)
