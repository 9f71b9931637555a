# %% [markdown]
# # DE-POB: oppose only the coordinates that lead towards the best point
#
# A replication of S. Mahdavi, S. Rahnamayan and K. Deb, *Partial Opposition-based Learning Using Current Best
# Candidate Solution*, IEEE SSCI 2016.

# %% tags=["parameters"]
runs = None  # None keeps the protocol in config.yaml
seed = None
functions = None  # such as "F1,F5-F7"
max_evals = None
max_iter = None
quick = False
output = None  # a folder; by default under results/
workers = -1

# %%
import numpy as np
import pandas as pd

from oblcore.analysis import pictures, plots, published, statistics, style, tables, verdicts
from oblcore.analysis.page import listed, say, show, show_source
from oblcore.analysis.report import Report
from oblcore.methods.de import de_pob, partial_opposite
from oblcore.opposition import opposite

changes = dict(runs=runs, seed=seed, functions=functions, max_evals=max_evals, max_iter=max_iter)
report = Report("de_pob", quick=quick, output=output, workers=workers, **changes)

# %% [markdown]
# ## The idea
#
# The *opposite* of a coordinate $x_j$ in an interval $[a_j, b_j]$ is its mirror image in the middle:
#
# $$\breve x_j = a_j + b_j - x_j \qquad\text{(Eq. 4)}$$
#
# Opposition-based differential evolution (ODE) now and then *jumps*: it mirrors every point within the population's
# extremes, and keeps the fitter half of old and new. But a point is often right in some coordinates and wrong in
# others, and mirroring all of them trades one set of faults for another. DE-RPO tosses a coin for each coordinate.
# DE-POB asks the best point $g$, and opposes a coordinate only if that brings it nearer:
#
# $$t_j = \begin{cases} \breve x_j & \text{if } |\breve x_j - g_j| < |x_j - g_j| \\ x_j & \text{otherwise} \end{cases}
# \qquad\text{(Eq. 5)}$$

# %%
rng = np.random.default_rng(2)
x = rng.uniform(-9, 9, (12, 2))
best, extremes = x[x.sum(axis=1).argmax()], (x.min(axis=0), x.max(axis=0))
mirrored = opposite(x, *extremes, rng)
opposed_where = {"ODE": True, "DE-RPO": rng.random(x.shape) < 0.5, "DE-POB": abs(mirrored - best) < abs(x - best)}

figure, axes = style.sheet(3, size=(3.4, 3.4))
for ax, (name, mask) in zip(axes, opposed_where.items()):
    pictures.draw_moves(ax, x, np.where(mask, mirrored, x), name, style.colour(name), extremes)
    ax.plot(*best, "k*", markersize=13, zorder=4, label="best point")
report.figure("operator", style.legend_below(figure))

# %% [markdown]
# DE-POB folds the population into the corner that holds the best point. It then evaluates only the trials in which more
# than half of the coordinates were opposed. This is the code that runs below:

# %%
show_source(partial_opposite, de_pob)

# %% [markdown]
# ## Protocol
#
# The paper uses the 30 CEC-2014 functions in 100 dimensions. We use their official data, and add plain DE, which the
# paper leaves out.

# %%
show(report.settings("main"))
results = report.run()
runs_table = results.runs

# %% [markdown]
# Where the paper is silent or unclear:
#
# - It gives no $F$ and $CR$. We take the usual 0.5 and 0.9, with synchronous generations and trial vectors clipped to
#   the box. These were **chosen by fit** to its DE-RPO and DE-POB columns.
# - Its prose defines a "close" coordinate backwards; we follow the purpose that it states, as in the equation above.
# - Its pseudo-code counts generations against the budget. We count evaluations, opposite points included.
# - Its table calls the numbers errors, but they include the bias of $100k$ on function $k$. Ours do too. Verdicts and
#   plots work on the error, without the bias.
#
# ## Table I: final values

# %%
compared = report.against_paper(runs_table)
report.save("comparison", compared)
say(tables.LEGEND)
report.paper_table("table_1", runs_table, compared, ["mean", "std"], digits=4)

# %% [markdown]
# The same at a glance. Each dot is one function; the grey band is a factor of 2 either way.

# %%
report.figure("agreement", plots.agreement(compared))
means = compared[compared.statistic == "mean"].dropna(subset="published")
show(verdicts.counts(compared).join(verdicts.near_means(compared)))

# %% [markdown]
# ### The ODE column does not reproduce
#
# The two new methods match the paper. Their rival does not: a working ODE is far better than the printed one. How far?
# We can ask how early our median ODE run passes the value that the paper reports for the *end* of the run.

# %%
printed_ode = means[means.algorithm == "ODE"].set_index("function")
at = np.linspace(*results.extent(), 200)
ode_curves = {f: np.median(results.where(function=f, algorithm="ODE").curves(at), axis=0) for f in printed_ode.index}
passed = pd.Series(
    {f: min(at[curve <= printed_ode.published_error[f]], default=np.inf) for f, curve in ode_curves.items()}
)
too_high = printed_ode.published_error / printed_ode.our_error
if len(far := too_high[too_high > 2]):
    say(f"""On {len(far)} functions the printed ODE error is more than twice ours, by up to a factor of {far.max():,.0f}
        (on {far.idxmax()}). On these, our ODE typically passes the printed final value after
        {passed[far.index].median():,.0f} evaluations, {passed[far.index].median() / at[-1]:.0%} of its budget.""")

# %% [markdown]
# ### Wins, ties and losses
#
# The paper marks each function by a rank-sum test at 5%. Thirty tests at 5% will find a difference or two by chance, so
# we also give the counts with Holm's correction.

# %%
rivals, stated = ["ODE", "DE-RPO", "DE"], published.statements("de_pob")
duels = {rival: statistics.duels(runs_table, "DE-POB", rival).set_index("function") for rival in rivals}
marks = pd.DataFrame({f"against {rival}": duels[rival].uncorrected for rival in rivals})
for rival in rivals[:2]:
    marks[f"against {rival}, published"] = [stated[f"mark_{function}", rival] for function in marks.index]
report.save("table_1_marks", marks)

counts = statistics.tallies(runs_table, [("DE-POB", rival) for rival in rivals] + [("ODE", "DE"), ("DE-RPO", "DE")])
counts["published"] = [statistics.tally(marks[f"against {rival}, published"]) for rival in rivals[:2]] + [""] * 3
report.table("wins", counts)

# %% [markdown]
# ## Figure 6: how many partial opposites survive a jump
#
# The line is the median over the runs, and the band holds the middle half. The paper shows F10, F13, F28 and a
# function that we cannot make out in our copy; F20 stands in for it.

# %%
shown = results.among(["F10", "F13", "F20", "F28"])
figure, axes = style.sheet(len(shown), columns=2, size=(5, 2.4))
for ax, function in zip(axes, shown):
    notes = results.where(function=function, algorithm="DE-POB").notes("survivors")
    jumps = min(map(len, notes))  # those that every run reached
    lower, median, upper = np.quantile([run[:jumps] for run in notes], [0.25, 0.5, 0.75], axis=0)
    ax.fill_between(range(1, jumps + 1), lower, upper, color=style.colour("DE-POB"), alpha=0.2, linewidth=0)
    ax.plot(range(1, jumps + 1), median, color=style.colour("DE-POB"), linewidth=1)
    ax.set(title=function, xlabel="jump", ylabel="survivors", ylim=(0, None))
report.figure("figure_6", figure)

# %% [markdown]
# Partial opposition does its work early. Later, hardly any trial survives.
#
# ## Figure 7: convergence
#
# Medians with their quartiles, where the paper plots means.

# %%
shown = results.among(["F5", "F8", "F12", "F20", "F24", "F29"])
report.figure("figure_7", plots.convergence(results.where(function=shown)))

# %% [markdown]
# ## What held, and what did not

# %%
for rival in rivals[:2]:
    claim, outcomes = f"Functions on which DE-POB beats {rival}", duels[rival].uncorrected
    remark = f"win/tie/loss {statistics.tally(outcomes)}"
    report.count_claim(claim, int(stated["wins_marks", rival]), (outcomes == "win").sum(), len(outcomes), remark)
report.gain_claim("DE-POB improves on plain DE", "implied, not tested", duels["DE"])
report.claims()

# %%
our_pob = statistics.by_cell(runs_table)["DE-POB"]
say(f"""Our DE-POB mean is below the *printed* ODE mean on
    {(our_pob[printed_ode.index] < printed_ode.published_error).sum()} of {len(printed_ode)} functions, much as the
    paper says. So its large lead comes from the weak ODE column, and not from any difference between their DE-POB
    and ours. Against plain DE, after correction, DE-POB wins on {listed(duels["DE"].query("outcome == 'win'").index)}
    and loses on {listed(duels["DE"].query("outcome == 'loss'").index)}. [The opposition study](06_opposition.ipynb)
    asks whether a random coordinate would serve as well as an opposite one.""")

new_methods, line = compared[compared.algorithm != "ODE"], counts.loc["DE-POB"]
report.abstract(f"""**In short.** The paper claims that DE-POB beats both ODE (win/tie/loss {line.published["ODE"]}) and
    random partial opposition ({line.published["DE-RPO"]}). Its own two methods reproduce, with
    {report.agreement(new_methods)} numbers in agreement, and so does the lead over DE-RPO ({line["at 5%"]["DE-RPO"]}).
    Its ODE column does not ({report.agreement(compared[compared.algorithm == "ODE"])}): against a working ODE the score
    is {line["at 5%"]["ODE"]}, and against plain DE, which the paper omits, {line["at 5%"]["DE"]}.""")
