# The protocol of every study. docs/workflow.md explains the keys.
#
# The five papers come first. Each begins with `main`, the paper's own experiment, from which most others start.
#   sogwo       selective opposition in the grey wolf optimiser
#   de_pob      partial opposition in differential evolution
#   code        centroid opposition in differential evolution
#   ien_gwo     elite opposition and a nonlinear schedule in the grey wolf optimiser
#   eosso       elite opposition in the social spider optimiser
#
# The second half of the file is our own two studies.
#   opposition  do the five, as published, beat their parents, and is the mirror the cause?
#   payoff      with both sides fully tuned, where does opposition save evaluations?
#
# After an edit here, the workflow computes that study anew and replaces its committed results in data/, figures/ and
# notebooks/. To try other settings and leave those alone, use `--config`, which writes under results/.
#
# `&name` names an experiment or an algorithm, `*name` repeats it, and `<<: *name` starts from a copy of it.
seed: 2026

studies:
  sogwo:
    shards: 4
    quick: {runs: 3, max_iter: 20}
    decoys: {SOGWO: GWO, GWO: SOGWO, EOGWO: GWO, IGWO: GWO, GSA: GPS, GPS: GSA, PSO: GPS, PSOGSA: GPS}
    experiments:
      # The paper's experiments.
      main: &sogwo_main  # Tables 2-4
        suite: classic
        functions: F1-F23
        dim: 30
        runs: 25
        pop_size: 50
        max_iter: 1000
        algorithms:
          GSA: gsa
          PSO: pso
          GPS: gps
          PSOGSA: psogsa
          GWO: gwo
          EOGWO: eogwo
          IGWO: igwo
          COA: &coa {method: coa, pop_size: 100, max_evals: 20000}
          SOGWO: sogwo
      d50: &d50  # Tables 5-6
        <<: *sogwo_main
        functions: F1-F13
        dim: 50
        algorithms:
          SOGWO: sogwo
          GWO: gwo
      d100:
        <<: *d50
        dim: 100

      # Our own questions.
      ablation:  # leader rule against opposition, and the other readings
        <<: *sogwo_main
        functions: F1-F13
        algorithms:
          GWO: gwo
          GWO + opposition: {method: sogwo, leaders: original}
          GWO + current leaders: {method: gwo, leaders: current}
          SOGWO: sogwo
          SOGWO (prose): {method: sogwo, reading: prose}
          SOGWO (released): &released {method: sogwo, reading: released}
      off_centre:  # does the released code still behave like GWO there?
        <<: *sogwo_main
        functions: F1
        shift: 0.2
        runs: 100
        algorithms:
          GWO: gwo
          SOGWO (released): *released
      unclipped:  # PSO as shipped with SOGWO's code, which lets particles leave the box
        <<: *sogwo_main
        algorithms:
          PSO: {method: pso, clip: last}

      # Settings that might explain a printed column.
      plain_gwo:
        <<: *sogwo_main
        explains: plain GWO
        algorithms: {SOGWO: gwo, EOGWO: gwo, IGWO: gwo}
      released_d50: &released_d50
        <<: *d50
        explains: released code
        algorithms:
          SOGWO: *released
      released_d100:
        <<: *released_d50
        dim: 100
      clipped_gsa:
        <<: *sogwo_main
        explains: clipping
        algorithms: {GSA: variants/sogwo.clipped_gsa}
      scaled_pso:
        <<: *sogwo_main
        explains: scaled speed limit
        algorithms: {PSO: variants/sogwo.scaled_pso}
      small_coa:  # its only scalable rows that record a search
        <<: *sogwo_main
        explains: three variables
        functions: F1-F2
        dim: 3
        algorithms:
          COA: *coa
      redrawn_psogsa:
        <<: *sogwo_main
        explains: redrawn strays
        algorithms: {PSOGSA: variants/sogwo.redrawing_psogsa}

      # Other values of a number that was fitted. F1 chooses among them, and the other functions judge the choice.
      coa_d2: &coa_d2
        <<: *sogwo_main
        functions: F1
        dim: 2
        algorithms: {COA 2: *coa}
      coa_d4:
        <<: *coa_d2
        dim: 4
        algorithms: {COA 4: *coa}

  de_pob:
    shards: 4
    quick: {runs: 3, max_evals: 2000}
    decoys: {DE-POB: DE, DE-RPO: DE, ODE: DE}
    experiments:
      # The paper's experiment.
      main: &de_pob_main  # Table I
        suite: cec2014
        functions: F1-F30
        dim: 100
        runs: 51
        pop_size: 100
        max_evals: 100000
        algorithms:
          DE: {method: de, F: 0.5, CR: 0.9}
          ODE: &de_pob_ode {method: ode, F: 0.5, CR: 0.9, jump_rate: 0.3}
          DE-RPO: {method: de-rpo, F: 0.5, CR: 0.9, jump_rate: 0.3}
          DE-POB: {method: de-pob, F: 0.5, CR: 0.9, jump_rate: 0.3}

      # A setting that might explain a printed column.
      population_1000:  # ten per variable, the rule of the same group's CODE paper
        <<: *de_pob_main
        explains: population 1000
        pop_size: 1000
        runs: 30
        algorithms:
          ODE: *de_pob_ode
      population_500:
        <<: *de_pob_main
        explains: population 500
        pop_size: 500
        runs: 30
        algorithms:
          ODE: *de_pob_ode
      other_populations:  # F1 chooses among these and 500, and the other functions judge the choice
        <<: *de_pob_main
        functions: F1
        runs: 30
        algorithms:
          ODE {pop_size}: {<<: *de_pob_ode, pop_size: [200, 1000, 2000]}

  code:
    shards: 10
    quick: {runs: 2, max_evals: 5000}
    decoys: {CODE: ODE, ODE: DE, DE: ODE, SaDE: jDE, jDE: SaDE, ADE: SDE, SDE: ADE}
    experiments:
      # The paper's experiments.
      main: &code_main  # Tables II-III
        suite: code
        functions: F1-F24
        dim: 100
        runs: 30
        pop_size: 1000
        max_evals: 500000
        target_error: 1e-8
        algorithms:
          DE: &main_de {method: de, F: 0.5, CR: 0.9}
          ODE: &main_ode {method: ode, F: 0.5, CR: 0.9, jump_rate: 0.3}
          CODE: &main_code {method: code, F: 0.5, CR: 0.9, jump_rate: 0.3}
      adaptive: &adaptive  # Tables IV-V
        suite: sade
        functions: F1-F14
        dim: 10
        runs: 30
        pop_size: 50
        max_evals: 100000
        target_error: 1e-8
        algorithms:
          CODE: &adaptive_code {method: code, pop_size: 100, F: 0.9, CR: 0.9, jump_rate: 0.3, max_evals: 1000000}
          SaDE: sade
          ADE: ade
          SDE: sde
          jDE: jde
          CODE (equal budget): {<<: *adaptive_code, max_evals: null}  # the experiment's

      # Our own questions.
      decoy:  # could ODE have given CODE's column of Table IV?
        <<: *adaptive
        algorithms:
          ODE: {<<: *adaptive_code, method: ode}
      layouts:  # F13 with other centres, and with the optimum at the one of them that is nearest the origin
        <<: *adaptive
        functions: F13
        variant: ["1", "2", "3", "4", "5", "6", 1-near, 2-near, 3-near, 4-near, 5-near, 6-near]
        runs: 10
        algorithms:
          CODE: *adaptive_code
          SaDE: sade
          ADE: ade
          SDE: sde
          jDE: jde
      trap:  # runs of main, with their best points
        <<: *code_main
        functions: F18-F20
        points: true
        algorithms:
          ODE: *main_ode
          CODE: *main_code

      # Settings that might explain a printed column.
      no_rotation:
        <<: *code_main
        explains: no rotation
        variant: plain
        functions: F2-F24
        runs: 10
      rivals_settings:
        <<: *adaptive
        explains: rivals' settings
        algorithms:
          CODE: {method: code, F: 0.9, CR: 0.9, jump_rate: 0.3}
      unrotated: &unrotated  # other readings of the functions that do not fit, at small scale
        <<: *code_main
        variant: unrotated
        functions: [F4, F12, F16, F18, F23, F24]
        runs: 3
        algorithms:
          DE: *main_de
      conditioned:
        <<: *unrotated
        variant: conditioned
        functions: [F16, F18, F23, F24]

  ien_gwo:
    shards: 2
    quick: {runs: 3, max_iter: 20}
    decoys: {IEN-GWO: GWO, GWO: IEN-GWO, WOA: GWO, HHO: WOA}
    experiments:
      # The paper's experiment.
      main: &ien_gwo_main  # Table 2
        suite: classic
        functions: F1-F10
        renamed: {F8: F12, F9: F13, F10: F23}
        dim: 10
        runs: 30
        pop_size: 30
        max_iter: 500
        algorithms:
          IEN-GWO: ien-gwo
          GWO: gwo
          MVO: mvo
          SMA: sma
          WOA: woa
          HHO: hho

      # Only release 1.0's notebook reads this, and users' copies of it must keep running.
      population_100:
        <<: *ien_gwo_main
        pop_size: 100
        algorithms:
          IEN-GWO: ien-gwo
          GWO: gwo
          MVO: mvo

      # Settings that might explain a printed column.
      large_rivals:
        <<: *ien_gwo_main
        explains: population 100
        pop_size: 100
        algorithms: {GWO: gwo, MVO: mvo}
      other_populations:  # F1 chooses among these and 100, and the other functions judge the choice
        <<: *ien_gwo_main
        functions: F1
        algorithms:
          GWO {pop_size}: {method: gwo, pop_size: [50, 200]}
          MVO {pop_size}: {method: mvo, pop_size: [50, 200]}
      diagonal:
        <<: *ien_gwo_main
        explains: diagonal
        algorithms: {IEN-GWO: variants/ien_gwo.on_the_diagonal}
      greedy:
        <<: *ien_gwo_main
        explains: greedy moves
        algorithms:
          SMA: variants/ien_gwo.greedy_sma
          WOA: variants/ien_gwo.greedy_woa
          HHO: variants/ien_gwo.greedy_hho

      # Our own questions.
      on_diagonal: &on_diagonal  # if the diagonal is the cause, GWO does as well there, and both fail off it
        <<: *ien_gwo_main
        functions: F1-F9
        algorithms:
          IEN-GWO (diagonal): variants/ien_gwo.on_the_diagonal
          GWO (diagonal): {method: variants/ien_gwo.on_the_diagonal, elite: 0, curved: false}
          GWO: gwo
      off_diagonal:
        <<: *on_diagonal
        shift: random
      ablation:  # opposition against schedule, and the size of the elite
        <<: *ien_gwo_main
        algorithms:
          GWO: gwo
          GWO (same loop): {method: ien-gwo, schedule: linear, elite: 0}
          GWO + opposition: {method: ien-gwo, schedule: linear}
          GWO + schedule: {method: ien-gwo, elite: 0}
          IEN-GWO: ien-gwo
          IEN-GWO (elite 10%): {method: ien-gwo, elite: 0.1}
          IEN-GWO (elite 100%): {method: ien-gwo, elite: 1}

  eosso:
    shards: 6
    quick: {runs: 3, max_iter: 20}
    decoys: {EOSSO: SSO, SSO: EOSSO, GGSA: GSA}
    experiments:
      # The paper's experiment.
      main: &eosso_main  # Tables 4-6; GSA is our addition
        suite: classic
        functions: F1-F23
        dim: 30
        runs: 30
        pop_size: 50
        max_iter: 1000
        algorithms:
          ABC: abc
          BA: ba
          GGSA: ggsa
          DA: da
          SSO: sso
          EOSSO: eosso
          GSA: gsa

      # Our own questions.
      readings:
        <<: *eosso_main
        functions: [F1, F5, F9, F10]
        algorithms:
          SSO: sso
          SSO (printed): {method: sso, host: printed}
          EOSSO: eosso
          EOSSO (after females): {method: eosso, step: after-females}
          EOSSO (printed): {method: eosso, host: printed}
          EOSSO (printed, after females): {method: eosso, host: printed, step: after-females}
      shifted:
        <<: *eosso_main
        functions: [F1, F5, F9, F10]
        shift: 0.1
        algorithms:
          SSO: sso
          EOSSO: eosso
      diversity:  # on the functions of Figs. 1-20
        <<: *eosso_main
        functions: [F1, F4, F7, F9, F10, F11, F16, F18, F19, F23]
        runs: 10
        algorithms:
          SSO: {method: variants/eosso.watched_colony, opposing: false}
          EOSSO: variants/eosso.watched_colony

      # Settings that might explain a printed column, and a test of the first of them.
      elite_bounds:
        <<: *eosso_main
        explains: elite bounds
        algorithms: {EOSSO: variants/eosso.elite_bounds}
      elite_bounds_shifted:  # if that step only shrinks towards the origin, it gains nothing here
        <<: *eosso_main
        functions: [F1, F5, F9, F10]
        shift: 0.1
        algorithms: {EOSSO (elite bounds): variants/eosso.elite_bounds}
      bat_walk:
        <<: *eosso_main
        explains: random walk
        runs: 20
        algorithms: {BA: variants/eosso.bat_walk}
      impatient_bees:
        <<: *eosso_main
        explains: early abandonment
        algorithms: {ABC: variants/eosso.impatient_bees}
      plain_gsa:
        <<: *eosso_main
        explains: plain GSA
        algorithms: {GGSA: gsa}
      stopped_bees:
        <<: *eosso_main
        explains: early abandonment and 700 iterations
        max_iter: 700
        algorithms: {ABC: variants/eosso.impatient_bees}

      # Other values of a number that was fitted. F1 chooses among them, and the other functions judge the choice.
      other_steps:
        <<: *eosso_main
        functions: F1
        runs: 20
        algorithms:
          BA {step}: {method: variants/eosso.bat_walk, step: [0.005, 0.02]}
      other_stops:
        <<: *eosso_main
        functions: F1
        algorithms:
          ABC {max_iter}: {method: variants/eosso.impatient_bees, max_iter: [500, 600, 800, 900]}

  opposition:  # a test's runs are in the experiments <test>, <test>_controls and <test>_tuned
    shards: 4
    quick: {runs: 2, max_evals: 300, functions: F1-F6}
    rule:  # fixed before the runs; the notebook says how it is applied
      alpha: 0.05  # after Holm's correction over all comparisons
      margin: 0.1  # a chance to win whose interval lies within 0.5 ± margin is shown to be small
      methods:  # the mirror is the cause only where the method beats every one of its controls
        SOGWO: {parent: GWO, controls: [shuffled], tests: [scattered, bbob]}
        DE-POB: {parent: DE, controls: [matched, shuffled, selection], tests: [scattered, bbob, cec100]}
        CODE: {parent: DE, controls: [matched, shuffled, selection], tests: [scattered, bbob, code100]}
        IEN-GWO: {parent: GWO, controls: [matched], tests: [scattered, bbob]}
        EOSSO: {parent: SSO, controls: [twin], tests: [scattered, bbob]}
    experiments:
      # The six tests.
      centred: &centred
        suite: classic
        functions: F1-F13
        dim: 30
        runs: 10
        max_evals: 50000
        target_error: 1e-8
        algorithms:  # "control" is the uniform one
          SOGWO: sogwo
          SOGWO control: {method: sogwo, operator: uniform}
          IEN-GWO: {method: ien-gwo, pop_size: 50}
          IEN-GWO control: {method: ien-gwo, pop_size: 50, operator: uniform}
          GWO: gwo
          EOSSO: eosso
          EOSSO control: {method: eosso, operator: uniform}
          SSO: sso
          DE-POB: de-pob
          DE-POB control: {method: de-pob, operator: uniform}
          CODE: code
          CODE control: {method: code, operator: uniform}
          DE: de
          L-SHADE: lshade
          CMA-ES: cma-es
          Random: random
      shifted:  # off the centre, but on the diagonal
        <<: *centred
        shift: 0.1
      scattered: &scattered  # off the diagonal too; run n uses shift n
        <<: *centred
        shift: random
        runs: 12
      bbob: &bbob  # run n uses instance n
        <<: *centred
        suite: bbob
        functions: F1-F24
        dim: 10
        runs: 12
        max_evals: 20000
      cec100: &cec100  # the setting of DE-POB's paper; the even functions are kept for tuning
        suite: cec2014
        functions: [F1, F3, F5, F7, F9, F11, F13, F15, F17, F19, F21, F23, F25, F27, F29]
        dim: 100
        runs: 10
        max_evals: 100000
        target_error: 1e-8
        algorithms:
          DE-POB: de-pob
          DE-POB control: {method: de-pob, operator: uniform}
          DE-POB matched: {method: de-pob, operator: matched}
          DE-POB shuffled: {method: de-pob, operator: shuffled}
          DE-POB selection: {method: ode, operator: copies}
          DE: de
      code100: &code100  # the setting of CODE's paper, without its compositions, which cost six times as much
        suite: code
        functions: [F1, F3, F5, F7, F9, F11, F13, F15]
        dim: 100
        runs: 5
        pop_size: 1000
        max_evals: 500000
        target_error: 1e-8
        algorithms:
          CODE: code
          CODE control: {method: code, operator: uniform}
          CODE matched: {method: code, operator: matched}
          CODE shuffled: {method: code, operator: shuffled}
          CODE selection: {method: ode, operator: copies}
          DE: de

      # The stronger controls.
      scattered_controls:
        <<: *scattered
        algorithms: &scattered_controls
          SOGWO shuffled: {method: sogwo, operator: shuffled}
          IEN-GWO matched: {method: ien-gwo, pop_size: 50, operator: matched}
          EOSSO twin: {method: eosso, operator: generalised-twin}
          DE-POB matched: {method: de-pob, operator: matched}
          DE-POB shuffled: {method: de-pob, operator: shuffled}
          DE-POB selection: {method: ode, operator: copies}
          CODE matched: {method: code, operator: matched}
          CODE shuffled: {method: code, operator: shuffled}
          CODE selection: {method: ode, operator: copies}
      bbob_controls:
        <<: *bbob
        algorithms: *scattered_controls

      # Each algorithm gets the population whose runs have the lowest mean rank here.
      scattered_tuning: &scattered_tuning_runs
        <<: *scattered
        first_run: 101
        runs: 3
        algorithms: &scattered_tuning
          SOGWO {pop_size}: {method: sogwo, pop_size: &populations [25, 50, 100, 200]}
          IEN-GWO {pop_size}: {method: ien-gwo, pop_size: *populations}
          GWO {pop_size}: {method: gwo, pop_size: *populations}
          EOSSO {pop_size}: {method: eosso, pop_size: *populations}
          SSO {pop_size}: {method: sso, pop_size: *populations}
          DE-POB {pop_size}: {method: de-pob, pop_size: *populations}
          CODE {pop_size}: {method: code, pop_size: *populations}
          DE {pop_size}: {method: de, pop_size: *populations}
      bbob_tuning: &bbob_tuning_runs
        <<: *bbob
        first_run: 101
        runs: 2
        algorithms: *scattered_tuning
      cec100_tuning:
        <<: *cec100
        functions: [F2, F4, F6, F8, F10, F12, F14, F16, F18, F20, F22, F24, F26, F28, F30]
        runs: 2
        algorithms:
          DE-POB {pop_size}: {method: de-pob, pop_size: *populations}
          DE {pop_size}: {method: de, pop_size: *populations}
      code100_tuning:
        <<: *code100
        functions: [F2, F4, F6, F8, F10, F12, F14]
        runs: 2
        algorithms:
          CODE {pop_size}: {method: code, pop_size: &large_populations [50, 100, 200, 500, 1000]}
          DE {pop_size}: {method: de, pop_size: *large_populations}

      # What the tuning chose. The notebook checks these against the runs above.
      scattered_tuned:
        <<: *scattered
        algorithms:
          SOGWO tuned: {method: sogwo, pop_size: 200}
          IEN-GWO tuned: {method: ien-gwo, pop_size: 200}
          GWO tuned: {method: gwo, pop_size: 200}
          EOSSO tuned: {method: eosso, pop_size: 25}
          SSO tuned: {method: sso, pop_size: 200}
          DE-POB tuned: {method: de-pob, pop_size: 100}
          CODE tuned: {method: code, pop_size: 100}
          DE tuned: {method: de, pop_size: 50}
      bbob_tuned:
        <<: *bbob
        algorithms:
          SOGWO tuned: {method: sogwo, pop_size: 200}
          IEN-GWO tuned: {method: ien-gwo, pop_size: 100}
          GWO tuned: {method: gwo, pop_size: 200}
          EOSSO tuned: {method: eosso, pop_size: 50}
          SSO tuned: {method: sso, pop_size: 100}
          DE-POB tuned: {method: de-pob, pop_size: 50}
          CODE tuned: {method: code, pop_size: 50}
          DE tuned: {method: de, pop_size: 50}
      cec100_tuned:
        <<: *cec100
        algorithms:
          DE-POB tuned: {method: de-pob, pop_size: 50}
          DE tuned: {method: de, pop_size: 50}
      code100_tuned:
        <<: *code100
        algorithms:
          CODE tuned: {method: code, pop_size: 500}
          DE tuned: {method: de, pop_size: 100}

      # Every operator and its twin in ODE, which opposes within the population's extremes or within the box.
      extremes_centred: &extremes_centred
        suite: classic
        functions: F1-F13
        dim: 10
        runs: 8
        pop_size: 50
        max_evals: 5000
        target_error: 1e-8
        algorithms:
          DE: de
          "{operator}":
            method: ode
            operator: &every_operator
              [opposite, centroid, matched, quasi-opposite, quasi-reflected, generalised, generalised-twin, lens,
               lens-twin, dynamic, dynamic-twin, current-optimum, current-optimum-twin, super-opposite,
               super-opposite-twin, random-opposite, random-opposite-twin]
      extremes_scattered:
        <<: *extremes_centred
        shift: random
      box_centred: &box_centred
        <<: *extremes_centred
        algorithms:
          DE: de
          "{operator}": {method: ode, operator: *every_operator, interval: box}
      box_scattered:
        <<: *box_centred
        shift: random

      # Added after the rule was fixed and its results were known: SOGWO like with like. Our SOGWO follows the best
      # three of the current pack, while GWO stores its leaders, so the two differ in more than opposition. Here they
      # meet under either rule for leaders, and the authors' released code is asked the study's three questions. The
      # rule's thresholds apply, with a Holm correction of their own, so that no earlier finding moves.
      scattered_wolves:
        <<: *scattered
        algorithms: &wolves
          SOGWO (released): {method: sogwo, reading: released}
          SOGWO (released) shuffled: {method: sogwo, reading: released, operator: shuffled}
          SOGWO (stored leaders): {method: sogwo, leaders: original}
          GWO (current leaders): {method: gwo, leaders: current}
      bbob_wolves:
        <<: *bbob
        algorithms: *wolves
      scattered_wolves_tuning:
        <<: *scattered_tuning_runs
        algorithms: &wolves_tuning
          SOGWO (released) {pop_size}: {method: sogwo, reading: released, pop_size: *populations}
          GWO (current leaders) {pop_size}: {method: gwo, leaders: current, pop_size: *populations}
      bbob_wolves_tuning:
        <<: *bbob_tuning_runs
        algorithms: *wolves_tuning
      scattered_wolves_tuned:
        <<: *scattered
        algorithms:
          SOGWO (released) tuned: {method: sogwo, reading: released, pop_size: 200}
          GWO (current leaders) tuned: {method: gwo, leaders: current, pop_size: 200}
      bbob_wolves_tuned:
        <<: *bbob
        algorithms:
          SOGWO (released) tuned: {method: sogwo, reading: released, pop_size: 100}
          GWO (current leaders) tuned: {method: gwo, leaders: current, pop_size: 200}

  payoff:
    shards: 4
    quick: {runs: 2, max_evals: 120, functions: F1}
    rule:  # fixed before the judging runs; the notebook says how it is applied
      margin: 1.25  # a saving whose interval lies between 1 / margin and margin does not matter
      chance_margin: 0.1  # the same for the chance to win, around one half
      by_chance: [long]  # curves are flat at the end of a long run, so the saving is unstable there

    # Each tuning uses its cell's functions with other seeds. Its `runs` are those of its finalists.
    tunings:
      short: &short_tuning
        suite: cec2017
        functions: F1,F3-F20
        dim: 30
        max_evals: 3000
        target_error: 1e-8
        first_run: 1001
        runs: 8
        algorithms:
          DE: de
          CODE: code
          DE-POB: de-pob
          truncating DE: variants/crossed.truncating_de
          CODE trials: &trials {method: variants/crossed.jumping_de, points: trials}
          CODE mixed: &mixed {method: variants/crossed.jumping_de, points: mixed}
          CODE mean: &mean {method: variants/crossed.jumping_de, points: mean}
          CODE one-to-one: &mirror_paired {method: variants/crossed.jumping_de, selection: one-to-one}
          CODE mixed one-to-one: &mixed_paired {<<: *mixed, selection: one-to-one}
          CODE mean one-to-one: &mean_paired {<<: *mean, selection: one-to-one}
          CODE whole trials: &whole {<<: *trials, points: whole trials}
          CODE best: &best {<<: *trials, points: best}
        ladders:
          pop_size: [4, 6, 8, 12, 17, 25, 35, 50, 70, 100, 140, 200, 280, 400, 560, 800, 1100]
          F: [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.5]
          CR: [0, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 1]
          jump_rate: [0, 0.01, 0.03, 0.1, 0.3, 0.6, 1]
        grid: {pop_size: [6, 12, 25, 50], F: [0.3, 0.5, 0.7], CR: [0.05, 0.3, 0.7, 0.95], jump_rate: [0.1]}
        neighbours: [24, 24, 24]
      middle: &middle_tuning
        <<: *short_tuning
        max_evals: 30000
        runs: 4
        algorithms:
          DE: de
          CODE: code
          DE-POB: de-pob
          truncating DE: variants/crossed.truncating_de
          CODE mixed: *mixed
        grid: {pop_size: [12, 25, 50, 100], F: [0.3, 0.5, 0.7], CR: [0.05, 0.3, 0.7, 0.95], jump_rate: [0.1]}
        neighbours: [20, 10, 10]
      large: &large_tuning
        <<: *middle_tuning
        functions: &every_second [F1, F4, F6, F8, F10, F12, F14, F16, F18, F20]
        dim: 100
        max_evals: 100000
        algorithms: {DE: de, CODE: code, DE-POB: de-pob}
        grid: {pop_size: [25, 50, 100, 200], F: [0.3, 0.5, 0.7], CR: [0.05, 0.3, 0.7, 0.95], jump_rate: [0.1]}
      long:
        <<: *large_tuning
        dim: 10
        algorithms: {DE: de, CODE: code}
      short_lshade:
        <<: *short_tuning
        runs: 4
        algorithms: {L-SHADE: lshade}
        grid: {pop_size: [12, 17, 25, 35, 50, 70]}
        neighbours: []
      middle_lshade:
        <<: *middle_tuning
        algorithms:
          L-SHADE: lshade
          L-SHADE + centroid: variants/payoff.lshade_with_centroid
          L-SHADE + partial: variants/payoff.lshade_with_partial
        grid: {pop_size: [70, 140, 280], jump_rate: [0.03, 0.1, 0.3]}
        neighbours: []
      large_lshade: &large_lshade_tuning
        <<: *large_tuning
        algorithms: {L-SHADE: lshade}
        grid: {pop_size: [70, 100, 140, 200, 280, 400]}
        neighbours: []
      long_lshade:
        <<: *large_lshade_tuning
        dim: 10

    # A label ends in the choice, 1 for the best setting. L-SHADE follows a schedule, so it runs anew at each budget.
    experiments:
      short: &short
        suite: cec2017
        functions: F1,F3-F20
        dim: 30
        max_evals: 3000
        target_error: 1e-8
        runs: 20
        algorithms:
          DE {choice}: {method: de, tuned: short/DE, choice: [1, 2]}
          CODE {choice}: {method: code, tuned: short/CODE, choice: [1, 2]}
          DE-POB {choice}: {method: de-pob, tuned: short/DE-POB, choice: [1, 2]}
          CODE matched {choice}: {method: code, operator: matched, tuned: short/CODE, choice: [1, 2]}
          DE-POB matched {choice}: {method: de-pob, operator: matched, tuned: short/DE-POB, choice: [1, 2]}
      middle: &middle
        <<: *short
        max_evals: 30000
        algorithms:
          DE {choice}: {method: de, tuned: middle/DE, choice: [1, 2]}
          CODE {choice}: {method: code, tuned: middle/CODE, choice: [1, 2]}
          DE-POB {choice}: {method: de-pob, tuned: middle/DE-POB, choice: [1, 2]}
          CODE matched {choice}: {method: code, operator: matched, tuned: middle/CODE, choice: [1, 2]}
          DE-POB matched {choice}: {method: de-pob, operator: matched, tuned: middle/DE-POB, choice: [1, 2]}
      large: &large
        <<: *short
        functions: *every_second
        dim: 100
        max_evals: 100000
        runs: 15
        algorithms:
          DE {choice}: {method: de, tuned: large/DE, choice: [1, 2]}
          CODE {choice}: {method: code, tuned: large/CODE, choice: [1, 2]}
          DE-POB {choice}: {method: de-pob, tuned: large/DE-POB, choice: [1, 2]}
          CODE matched {choice}: {method: code, operator: matched, tuned: large/CODE, choice: [1, 2]}
          DE-POB matched {choice}: {method: de-pob, operator: matched, tuned: large/DE-POB, choice: [1, 2]}
      long: &long
        <<: *large
        dim: 10
        algorithms:
          DE {choice}: {method: de, tuned: long/DE, choice: [1, 2]}
          CODE {choice}: {method: code, tuned: long/CODE, choice: [1, 2]}

      # What the same effort buys without opposition, and jumps in L-SHADE.
      short_lshade:
        <<: *short
        runs: 10
        algorithms:
          L-SHADE {choice} at {budget_share}:
            {method: lshade, tuned: short_lshade/L-SHADE, choice: [1, 2], budget_share: &shares [1, 0.8, 0.6, 0.4, 0.25, 0.15, 0.08]}
      middle_lshade:
        <<: *middle
        runs: 10
        algorithms:
          L-SHADE {choice} at {budget_share}:
            {method: lshade, tuned: middle_lshade/L-SHADE, choice: [1, 2], budget_share: *shares}
          L-SHADE + centroid {choice} at {budget_share}:
            method: variants/payoff.lshade_with_centroid
            tuned: middle_lshade/L-SHADE + centroid
            choice: [1, 2]
            budget_share: [1, 0.8, 0.6]
          L-SHADE + partial {choice} at {budget_share}:
            method: variants/payoff.lshade_with_partial
            tuned: middle_lshade/L-SHADE + partial
            choice: [1, 2]
            budget_share: [1, 0.8, 0.6]
      large_lshade:
        <<: *large
        runs: 8
        algorithms:
          L-SHADE {choice} at {budget_share}:
            {method: lshade, tuned: large_lshade/L-SHADE, choice: [1, 2], budget_share: *shares}
      long_lshade:
        <<: *long
        runs: 8
        algorithms:
          L-SHADE {choice} at {budget_share}:
            {method: lshade, tuned: long_lshade/L-SHADE, choice: [1, 2], budget_share: *shares}

      # The opposed start, and checks of the measure and of the tuning.
      starts:
        <<: *short
        algorithms:
          "{start} start {choice}":
            method: variants/payoff.started_de
            start: [opposed, uniform, sobol, shrunken]
            tuned: short/DE
            choice: [1, 2]
      controls:
        <<: *short
        runs: 40
        algorithms:
          mirrored ES 1: {method: variants/payoff.evolution_strategy, mirrored: true}
          ES 1: variants/payoff.evolution_strategy
      controls_again:  # the same method on other seeds
        <<: *short
        first_run: 2001
        runs: 40
        algorithms: {ES again 1: variants/payoff.evolution_strategy}
      short_reference:  # the best DEs of trials on other seeds: the tuning should find one that is no worse
        <<: *short
        algorithms:
          reference DE 1: {method: de, pop_size: 12, F: 0.4, CR: 0.3}
      middle_reference:
        <<: *middle
        algorithms:
          reference DE 1: {method: de, pop_size: 25, F: 0.7, CR: 0.95}

      # Do the settings carry over to other suites, without new tuning?
      short_bbob: &short_bbob
        <<: *short
        suite: bbob
        functions: F1-F24
        dim: 20
        max_evals: 2000
        runs: 15
        algorithms:
          DE {choice}: {method: de, tuned: short/DE, choice: [1, 2]}
          CODE {choice}: {method: code, tuned: short/CODE, choice: [1, 2]}
          DE-POB {choice}: {method: de-pob, tuned: short/DE-POB, choice: [1, 2]}
      middle_bbob: &middle_bbob
        <<: *short_bbob
        max_evals: 20000
        runs: 5
        algorithms:
          DE {choice}: {method: de, tuned: middle/DE, choice: [1, 2]}
          CODE {choice}: {method: code, tuned: middle/CODE, choice: [1, 2]}
          DE-POB {choice}: {method: de-pob, tuned: middle/DE-POB, choice: [1, 2]}
      short_cec2014: &short_cec2014
        <<: *short_bbob
        suite: cec2014
        functions: F1-F22
        dim: 30
        max_evals: 3000
      middle_cec2014: &middle_cec2014
        <<: *middle_bbob
        suite: cec2014
        functions: F1-F22
        dim: 30
        max_evals: 30000

      # Added after the rule was fixed and its results were known, and judged by the same rule.
      #
      # A fourth suite. A method's finding at a budget is its four savings, with their geometric mean.
      short_cec2022: &short_cec2022
        <<: *short_bbob
        suite: cec2022
        functions: F1-F12
      middle_cec2022: &middle_cec2022
        <<: *middle_bbob
        suite: cec2022
        functions: F1-F12
        runs: 15

      # The ladder of controls: what must a jump's points have in common with the population? `matched` ran in `short`.
      # Each control keeps its method's settings and meets tuned DE. We will credit the covariance only if `matched`
      # saves more than `uncorrelated`, `shuffled` and `uniform`. DE-POB never tries a copy, so its `copies` run in ODE.
      short_ladder:
        <<: *short
        algorithms:
          CODE uncorrelated {choice}: &uncorrelated
            {method: variants/payoff.code_uncorrelated, tuned: short/CODE, choice: [1, 2]}
          CODE {operator} {choice}:
            {method: code, operator: [shuffled, uniform, copies], tuned: short/CODE, choice: [1, 2]}
          CODE without jumps {choice}: {method: code, jump_rate: 0, tuned: short/CODE, choice: [1, 2]}
          DE-POB {operator} {choice}:
            {method: de-pob, operator: [shuffled, uniform], tuned: short/DE-POB, choice: [1, 2]}
          DE-POB copies {choice}: {method: ode, operator: copies, tuned: short/DE-POB, choice: [1, 2]}
          DE-POB without jumps {choice}: {method: de-pob, jump_rate: 0, tuned: short/DE-POB, choice: [1, 2]}
      short_cec2022_ladder:  # the upper rungs again, on functions that no tuning has seen
        <<: *short_cec2022
        algorithms:
          CODE uncorrelated {choice}: *uncorrelated
          CODE {operator} {choice}:
            {method: code, operator: [matched, shuffled, uniform], tuned: short/CODE, choice: [1, 2]}

      # Added after the ladder was run, since `uncorrelated` did far better than `shuffled`, which has the same
      # variances. CODE draws a coordinate that leaves the population's extremes back towards the mean, and so do the two
      # Gaussian controls. Is that pull the cause? These three go without it, so the mirror keeps the covariance exactly.
      short_unbounded:
        <<: *short
        algorithms: &unbounded
          CODE {points} unbounded {choice}:
            method: variants/payoff.code_unbounded
            points: [mirror, matched, uncorrelated]
            tuned: short/CODE
            choice: [1, 2]
      short_cec2022_unbounded:
        <<: *short_cec2022
        algorithms: *unbounded

      # Why does CODE help? Its jump tries new points and keeps the best N of 2N (truncation), while DE sets each trial
      # against its parent (one-to-one). Four kinds of points meet both kinds of selection here, all tuned alike. DE
      # itself is the eighth case. Before these runs we wrote down what each outcome would mean:
      #   - If ordinary trials save as much as CODE once they are truncated, the selection is the whole cause. If they
      #     save less, but beat DE, it is a part.
      #   - If the mirror beats DE with one-to-one selection, its points help by themselves. If not, they need truncation.
      #   - If the mix saves as much as the mirror, mirroring can be replaced by points with that mean and covariance.
      #   - If the mean alone saves as much, the covariance is not needed either.
      short_crossed:
        <<: *short
        algorithms: &crossed
          truncating DE {choice}: {method: variants/crossed.truncating_de, tuned: short/truncating DE, choice: [1, 2]}
          CODE trials {choice}: {<<: *trials, tuned: short/CODE trials, choice: [1, 2]}
          CODE mixed {choice}: {<<: *mixed, tuned: short/CODE mixed, choice: [1, 2]}
          CODE mean {choice}: {<<: *mean, tuned: short/CODE mean, choice: [1, 2]}
          CODE one-to-one {choice}: {<<: *mirror_paired, tuned: short/CODE one-to-one, choice: [1, 2]}
          CODE mixed one-to-one {choice}: {<<: *mixed_paired, tuned: short/CODE mixed one-to-one, choice: [1, 2]}
          CODE mean one-to-one {choice}: {<<: *mean_paired, tuned: short/CODE mean one-to-one, choice: [1, 2]}
          # Added once the cases above were known, to break what they suggest: that points made from the mean are the
          # cause. We drop that if a copy of the best member saves as much as the mean, since both raise the pressure of
          # selection. We also drop it if trials that move every coordinate save as much as the mirror, which does too.
          CODE whole trials {choice}: {<<: *whole, tuned: short/CODE whole trials, choice: [1, 2]}
          CODE best {choice}: {<<: *best, tuned: short/CODE best, choice: [1, 2]}
      short_bbob_crossed: {<<: *short_bbob, algorithms: *crossed}
      short_cec2014_crossed: {<<: *short_cec2014, algorithms: *crossed}
      short_cec2022_crossed: {<<: *short_cec2022, algorithms: *crossed}

      # At the middle budget: the best rival without a mirror, and the best with DE's own trials.
      middle_crossed:
        <<: *middle
        algorithms: &middle_crossed
          truncating DE {choice}: {method: variants/crossed.truncating_de, tuned: middle/truncating DE, choice: [1, 2]}
          CODE mixed {choice}: {<<: *mixed, tuned: middle/CODE mixed, choice: [1, 2]}
      middle_bbob_crossed: {<<: *middle_bbob, algorithms: *middle_crossed}
      middle_cec2014_crossed: {<<: *middle_cec2014, algorithms: *middle_crossed}
      middle_cec2022_crossed: {<<: *middle_cec2022, algorithms: *middle_crossed}

      short_cma_es:  # with its defaults
        <<: *short
        algorithms: {CMA-ES 1: cma-es}
