"""Variants that exist only to test an explanation of a printed column, one file per paper.

`config.yaml` names them as `readings/<paper>.<function>`. A fit shows what could give a column, never what its authors
ran.
"""
