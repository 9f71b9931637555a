# Snakemake reads this profile unasked. Every file is written whole, so a killed run needs no unlocking or cleaning.
rerun-incomplete: true
nolock: true
# The stamps in .cache/workflow/ decide what is up to date, from checksums of the inputs and the outputs.
rerun-triggers: mtime
