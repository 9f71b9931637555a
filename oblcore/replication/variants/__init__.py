"""Methods that exist only for one study, mostly to test an explanation of a printed column; a file per study.

`config.yaml` names them as `variants/<study>.<function>`. A fit shows what could give a column, never what its authors
ran.
"""
