# A plan such as 1,3@48 replaces components 1 and 3 in month 48.
title: The renewal-reward paper on virtual replacement costs
tables:
  1:
    columns: [θ]
    rows: {rotor: [1e-06], main_bearing: [6.4e-05], gearbox: [1.95e-06], generator: [8.26e-05]}
  2:
    columns: [plan, PM, CM]
    rows:
      0,0,0,0: [3@61, 6.06, 6.61]
      30,30,30,30: [3@31, 6.59, 7.21]
      30,30,0,30: [1@39, 6.40, 6.97]
      40,90,30,60: [all@27, 6.71, 7.36]
    or_tools_holds: plan|PM
    exceptions:
      - verdict: not-reproducible
        reason: &table2 >-
          No reading of the stated parameters gives Table 2 or the savings quoted from it. The
          table's pins come from a separate implementation; CM is the model with no planned visit.
        cells:
          0,0,0,0 plan: all@63
          0,0,0,0 PM: 6.5910
          30,30,30,30 plan: all@33
          30,30,30,30 PM: 7.2918
          30,30,30,30 CM: 7.3209
          30,30,0,30 plan: all@51
          30,30,0,30 PM: 7.0184
          30,30,0,30 CM: 7.035
          40,90,30,60 plan: all@25
          40,90,30,60 PM: 7.5072
          40,90,30,60 CM: 7.5320
  7.2:
    columns: [""]
    rows:
      critical value loss: [0.72]
      never pays above: [0.73]
      last planned month: [80]
      best of five, m=0.51: [70]
      best of five, m=0.62: [80]
      best of five, m=0.75: [never]
    exceptions:
      - verdict: erratum
        reason: The rotor's critical value loss is 0.7259, which the paper cuts short.
        cells: {critical value loss: 0.7259}
      - verdict: not-reproducible
        reason: The best month rises past the 80 that the paper reads off its figure, up to the jump.
        cells: {last planned month: 86}
  7.5:
    noise: 0.01
    reason: >-
      These rows repeat the NextPM paper's, which sampled its coefficients; 1% is allowed, as there.
    columns: [plan, cost]
    rows:
      d=1 NextPM: [3@43, 4.731]
      d=5 NextPM: [all@50, 4.964]
      d=10 NextPM: [all@52, 5.061]
    or_tools_holds: .
  7.5 new:
    columns: [plan, cost]
    rows:
      d=1 renewal: [3@43, 4.703]
      d=5 renewal: [all@51, 4.881]
      d=10 renewal: [all@52, 5.040]
    or_tools_holds: .
    or_tools_too: [d=5 renewal plan, d=5 renewal cost]
  Text:
    columns: [""]
    rows: {"saving, $ a month": [1500], "saving, %": [30]}
    exceptions:
      - verdict: not-reproducible
        reason: *table2
        cells: {"saving, $ a month": 24, "saving, %": 0.4}
