# %% [markdown]
# # Where does opposition pay?

# %% tags=["parameters"]
runs = None  # None keeps the protocol in config.yaml
seed = None
functions = None  # such as "F1,F5-F7"
max_evals = None
quick = False
output = None  # a folder; by default under results/
workers = -1
stored = True  # at the committed protocol, take the stored runs; False computes them

# %%
from oblcore.replication.study import Study

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals)
study = Study("payoff", quick=quick, output=output, workers=workers, stored=stored, **changes)
results = study.run()
