"""Executes a notebook's source with papermill, in this very interpreter."""

import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager

from .files import write_whole

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def _own_kernel(sockets: Path) -> type:
    class OwnKernel(AsyncKernelManager):
        """Ignores registered kernels, and talks through socket files, so that no two notebooks race for a port."""

        def __init__(self, **options: Any) -> None:
            super().__init__(**options, transport="ipc", ip=str(sockets / "kernel"))

        @property
        def kernel_spec(self) -> KernelSpec:
            return KernelSpec(argv=[sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"], **KERNEL)

        async def shutdown_kernel(self, now: bool = False, restart: bool = False) -> None:  # type: ignore[override]
            """Without the usual interrupt first, which an idle kernel may log as an error."""
            self.shutting_down = True
            await self.request_shutdown()
            await self.finish_shutdown(waittime=1 if now else None)
            await self.cleanup_resources()

    return OwnKernel


def _tidied(executed: Any) -> Any:
    """Without the traces of this one execution: injected parameters, paths, timings and random cell ids."""
    executed.cells = [cell for cell in executed.cells if "injected-parameters" not in cell.metadata.get("tags", [])]
    for cell in list(executed.cells):  # the findings go right under the title, before any set-up
        for output in [each for each in cell.get("outputs", []) if each.get("metadata", {}).get("abstract")]:
            cell.outputs.remove(output)
            executed.cells.insert(1, nbformat.v4.new_markdown_cell(output.data["text/markdown"]))
    executed.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    for number, cell in enumerate(executed.cells):
        cell.id, cell.metadata = f"cell-{number}", {"tags": tags} if (tags := cell.metadata.get("tags")) else {}
    return executed


def execute(source: Path, target: Path, parameters: dict[str, Any]) -> None:
    """A failure leaves the previous `target` in place."""
    notebook = jupytext.read(source)
    notebook.metadata["kernelspec"] = KERNEL
    scratch = Path(tempfile.mkdtemp(dir="/tmp" if os.access("/tmp", os.W_OK) else None))  # socket paths must be short
    try:
        nbformat.write(notebook, scratch / source.with_suffix(".ipynb").name)
        executed = papermill.execute_notebook(
            str(scratch / source.with_suffix(".ipynb").name),
            None,
            parameters,
            progress_bar=False,
            start_timeout=300,
            kernel_manager_class=_own_kernel(scratch),
        )
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    write_whole(target, nbformat.writes(nbformat.from_dict(_tidied(executed))) + "\n")
