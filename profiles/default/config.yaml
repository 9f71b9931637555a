# Snakemake reads this profile unasked. Every file is written whole, so a killed run needs no unlocking or cleaning.
rerun-incomplete: true
nolock: true
