# A plan such as 1,3@48 replaces components 1 and 3 in month 48. "-" is a cell that is not printed.
title: "Yu, Patriksson and Sagitov: Optimal scheduling of the next preventive maintenance activity for a wind farm"
tables:
  1:
    columns: [mean life]
    rows: {rotor: [89.9], main_bearing: [110.8], gearbox: [71.4], generator: [97.5]}
    exceptions:
      - verdict: erratum
        reason: A Weibull life of scale 100 and shape 3 has a mean of 89.3.
        cells: {rotor mean life: 89.3}
  Figure 1:
    columns: [month, cost]
    rows: {gearbox: [43, 1.7]}
    or_tools_holds: .
    exceptions:
      - verdict: erratum
        reason: The figure's values are those of a mobilization of 1, not of the 5 that it states.
        cells: {gearbox month: 44, gearbox cost: 1.8157}
  2:
    noise: &noise 0.01
    reason: &sampled >-
      The NextPM paper sampled its coefficients, with an error of about 0.5%, and twice that is
      allowed. Optima are flat, so another plan passes if the published one costs within 1% of it.
    columns: [plan, month, cost]
    rows:
      winter: [all@54, Jun, 5.010]
      summer: [all@49, Jul, 4.979]
      constant: [all@52, "-", 5.061]
    or_tools_holds: .
    or_tools_too: [winter plan, winter cost]
  3:
    noise: *noise
    reason: *sampled
    columns: [plan, month, cost]
    rows:
      winter: [3@43, Jul, 4.876]
      summer: ["1,3@48", Jul, 4.863]
      constant: [all@50, "-", 4.964]
    or_tools_holds: .
    exceptions:
      - verdict: erratum
        reason: Month 48 from a July start is June.
        cells: {summer month: Jun}
  4:
    noise: *noise
    reason: *sampled
    columns: [plan, cost]
    rows: {NextPM: [3@43, 4.731], PMSPIC: [3@41, 4.749]}
    or_tools_holds: .
  5:
    noise: *noise
    reason: *sampled
    columns: [plan, cost]
    rows: {NextPM: [all@50, 4.964], PMSPIC: [all@51, 4.884]}
    or_tools_holds: .
  6:
    noise: *noise
    reason: *sampled
    columns: [plan, cost]
    rows: {NextPM: [all@52, 5.061], PMSPIC: [all@47, 5.025]}
    or_tools_holds: .
  Text:
    noise: *noise
    reason: *sampled
    columns: [""]
    rows:
      CM cost, d=5: [7.396]
      CM cost, d=10: [7.618]
      saving by the objective, %: [35]
      saving simulated, %: [35]
    exceptions:
      - verdict: not-reproducible
        reason: >-
          The 35% sets NextPM's objective against a long-run rate. When Algorithm 1 is run through
          5,000 lives it saves 11%, with a standard error of 0.3 points.
        cells: {"saving simulated, %": 11}
