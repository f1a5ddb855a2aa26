# "-" is a cell that is not printed. Columns with % and savings are in per cent.
title: "van Gelder: Multi-component analysis of wind turbine maintenance with time-varying costs"
tables:
  1:
    columns: [ARP cost, ARP saving, BRP cost, BRP saving, BRP months, MBRP cost, MBRP saving, MBRP months]
    rows:
      α=1 0%: [40.098, "-", 41.501, "-", 5 11, 40.311, "-", 4 10]
      α=1 10%: [40.035, 0.16, 41.420, 0.20, 6 11, 40.263, 0.12, 6 11]
      α=1 20%: [39.701, 0.99, 40.933, 1.37, 6 11, 39.855, 1.13, 6 11]
      α=1 30%: [39.224, 2.18, 40.361, 2.75, 6 10, 39.338, 2.41, 6 10]
      α=1 40%: [38.461, 4.08, 39.439, 4.97, 6 10, 38.556, 4.35, 6 10]
      α=1 50%: [37.635, 6.14, 38.466, 7.31, 7 10, 37.773, 6.29, 6 10]
      α=3 0%: [13.530, "-", 14.173, "-", 1 19, 13.622, "-", 11 29]
      α=3 10%: [13.252, 2.06, 13.828, 2.44, 6 21, 13.338, 2.08, 18 33]
      α=3 20%: [12.707, 6.09, 13.135, 7.32, 7 19 31, 12.707, 6.72, 7 19 31]
      α=3 30%: [11.779, 12.94, 12.114, 14.53, 7 19 31, 11.779, 13.53, 7 19 31]
      α=3 40%: [10.844, 19.85, 11.093, 21.73, 7 19 31, 10.844, 20.39, 7 19 31]
      α=3 50%: [9.900, 26.83, 10.072, 28.93, 7 19 31, 9.900, 27.32, 7 19 31]
    or_tools_holds: α=1| B?A?RP
  2:
    columns: [ARP, ARP Δ%, ARP delay, ARP delay %, BRP, BRP Δ%, BRP delay, BRP delay %, genetic, SF/SR/SC]
    rows:
      cf=15 0%: [37.879, "-", 37.870, 0.03, 42.645, "-", 41.135, 3.54, 42.603, 42.643]
      cf=15 10%: [37.761, 0.31, 37.722, 0.10, 41.600, 2.45, 40.072, 3.67, 41.472, 41.598]
      cf=15 20%: [37.480, 1.05, 37.396, 0.23, 40.555, 4.90, 38.797, 4.34, 40.341, 40.553]
      cf=15 30%: [37.070, 2.14, 36.604, 1.26, 39.510, 7.35, 37.313, 5.56, 39.210, 39.508]
      cf=15 40%: [36.533, 3.55, 35.195, 3.66, 38.465, 9.80, 35.613, 7.42, 38.079, 38.463]
      cf=15 50%: [35.902, 5.22, 33.361, 7.08, 37.421, 12.25, 33.721, 9.89, 36.948, 37.418]
      cf=45 0%: [70.184, "-", 70.087, 0.14, 73.046, "-", 70.962, 2.85, 73.003, 73.043]
      cf=45 10%: [70.020, 0.23, 69.221, 1.14, 73.046, 0.00, 70.017, 4.15, 73.003, 73.043]
      cf=45 20%: [69.805, 0.54, 66.899, 4.16, 72.530, 0.71, 67.725, 6.62, 72.364, 72.528]
      cf=45 30%: [69.473, 1.01, 63.856, 8.08, 71.866, 1.62, 64.881, 9.72, 71.638, 71.863]
      cf=45 40%: [68.977, 1.72, 60.322, 12.55, 71.202, 2.52, 61.209, 14.03, 70.913, 71.199]
      cf=45 50%: [68.140, 2.91, 56.162, 17.58, 69.971, 4.21, 57.301, 18.11, 69.742, 69.969]
    or_tools_holds: ARP$|ARP Δ
    or_tools_too: [cf=45 30% ARP]
    exceptions:
      - verdict: not-reproducible
        reason: &reason1 >-
          The genetic heuristic's fitness miscounts set-ups, so its figures are no calendar's cost.
          The pins are the true costs of our seeded run.
        cells:
          cf=15 0% genetic: 42.645
          cf=15 10% genetic: 41.600
          cf=15 20% genetic: 40.555
          cf=15 30% genetic: 39.510
          cf=15 40% genetic: 38.465
          cf=15 50% genetic: 37.421
          cf=45 0% genetic: 73.046
          cf=45 10% genetic: 73.046
          cf=45 20% genetic: 72.530
          cf=45 30% genetic: 71.866
          cf=45 40% genetic: 71.202
          cf=45 50% genetic: 69.971
      - verdict: not-reproducible
        reason: &reason2 >-
          The sequential heuristic's figures are its own running sum, not its calendar's cost, and
          SF and SR look swapped. The pins are the true costs of our calendars.
        cells:
          cf=15 0% SF/SR/SC: 42.645
          cf=15 10% SF/SR/SC: 41.600
          cf=15 20% SF/SR/SC: 40.555
          cf=15 30% SF/SR/SC: 39.510
          cf=15 40% SF/SR/SC: 38.465
          cf=15 50% SF/SR/SC: 37.421
          cf=45 0% SF/SR/SC: 73.046
          cf=45 10% SF/SR/SC: 73.046
          cf=45 20% SF/SR/SC: 72.530
          cf=45 30% SF/SR/SC: 71.866
          cf=45 40% SF/SR/SC: 71.202
          cf=45 50% SF/SR/SC: 69.971
  3:
    columns: [ARP, ARP delay, ARP delay %, BRP, BRP delay, BRP delay %, SF/SR, SC, genetic]
    rows:
      0%: [55.830, 55.778, 0.09, 59.358, 57.428, 3.25, 59.355, 59.355, 59.315]
      10%: [55.802, 55.019, 1.40, 59.358, 56.887, 4.16, 59.355, 59.355, 59.315]
      20%: [55.527, 53.428, 3.78, 58.896, 55.458, 5.84, 58.926, 58.926, 58.885]
      30%: [55.011, 51.329, 6.69, 58.105, 53.427, 8.05, 58.155, 58.155, 58.339]
      40%: [54.356, 48.863, 10.11, 57.314, 50.819, 11.33, 57.383, 57.383, 57.794]
      50%: [53.653, 45.981, 14.30, 56.213, 47.375, 15.72, 56.383, 56.383, 56.140]
    or_tools_holds: ARP$
    exceptions:
      - verdict: not-reproducible
        reason: *reason2
        cells:
          0% SF/SR: 59.358
          0% SC: 59.358
          10% SF/SR: 59.358
          10% SC: 59.358
          20% SF/SR: 58.935
          20% SC: 58.935
          30% SF/SR: 58.164
          30% SC: 58.164
          40% SF/SR: 57.393
          40% SC: 57.393
          50% SF/SR: 56.390
          50% SC: 56.390
      - verdict: not-reproducible
        reason: *reason1
        cells:
          0% genetic: 59.358
          10% genetic: 59.358
          20% genetic: 58.896
          30% genetic: 58.105
          40% genetic: 57.314
          50% genetic: 56.213
  4:
    columns: [ARP, ARP delay, ARP delay %, BRP, BRP delay, BRP delay %, SR/SC, SF, genetic]
    rows:
      0%: [67.606, 66.395, 1.79, 72.395, 68.769, 5.01, 72.639, 73.265, 72.314]
      10%: [67.581, 65.442, 3.17, 72.179, 67.369, 6.66, 72.117, 72.742, 72.223]
      20%: [67.310, 63.564, 5.56, 71.657, 65.417, 8.71, 71.761, 71.916, 71.613]
      30%: [66.880, 61.212, 8.48, 70.800, 62.953, 11.08, 70.938, 71.030, 70.769]
      40%: [66.256, 58.527, 11.66, 69.616, 60.024, 13.78, 69.573, 69.800, 69.837]
      50%: [65.486, 55.453, 15.32, 68.376, 56.602, 17.22, 68.333, 68.560, 68.672]
    or_tools_holds: ARP$
    exceptions:
      - verdict: not-reproducible
        reason: *reason2
        cells:
          0% SR/SC: 72.702
          0% SF: 72.702
          10% SR/SC: 72.179
          10% SF: 72.236
          20% SR/SC: 71.686
          20% SF: 71.812
          30% SR/SC: 70.800
          30% SF: 70.989
          40% SR/SC: 69.616
          40% SF: 69.616
          50% SR/SC: 68.376
          50% SF: 68.376
      - verdict: not-reproducible
        reason: *reason1
        cells:
          0% genetic: 72.395
          10% genetic: 72.179
          20% genetic: 71.657
          30% genetic: 70.800
          40% genetic: 69.616
          50% genetic: 68.376
  5:
    columns: [ARP, ARP increase %, BRP, BRP increase %]
    rows:
      cf=15 0%: [40.43, 6.72, 43.48, 1.96]
      cf=15 10%: [40.21, 6.49, 42.43, 2.00]
      cf=15 20%: [39.67, 5.84, 41.39, 2.06]
      cf=15 30%: [39.00, 5.20, 40.34, 2.11]
      cf=15 40%: [38.26, 4.74, 39.30, 2.17]
      cf=15 50%: [37.48, 4.39, 38.25, 2.23]
      cf=45 0%: [72.53, 3.34, 74.27, 1.68]
      cf=45 10%: [72.50, 3.54, 74.27, 1.68]
      cf=45 20%: [72.38, 3.69, 73.74, 1.67]
      cf=45 30%: [72.06, 3.72, 73.08, 1.68]
      cf=45 40%: [71.43, 3.55, 72.40, 1.69]
      cf=45 50%: [70.47, 3.42, 71.14, 1.67]
    or_tools_holds: ARP$
    exceptions:
      - verdict: erratum
        reason: &reason3 >-
          43.48 assumes a planned visit, and having none costs 43.108.
        cells:
          cf=15 0% BRP: 43.11
          cf=15 0% BRP increase %: 1.09
  7:
    columns: [SR, SF, SC, genetic]
    rows:
      triple 0%: [102.232, 103.855, 103.855, 102.692]
      triple 10%: [101.709, 103.855, 103.855, 102.126]
      triple 20%: [103.005, 103.005, 103.005, 101.561]
      triple 30%: [101.849, 101.849, 101.849, 100.995]
      triple 40%: [100.361, 100.694, 100.694, 99.963]
      triple 50%: [98.537, 98.980, 98.980, 97.923]
      quadruple 0%: [56.433, 54.816, 54.816, 62.706]
      quadruple 10%: [51.658, 51.622, 51.622, 60.664]
      quadruple 20%: [47.648, 49.430, 49.430, 58.621]
      quadruple 30%: [45.355, 47.498, 47.498, 56.579]
      quadruple 40%: [43.059, 43.056, 43.056, 54.536]
      quadruple 50%: [40.759, 40.759, 40.759, 52.494]
    slow: quadruple.*genetic
    exceptions:
      - verdict: not-reproducible
        reason: *reason2
        cells:
          triple 0% SR: 104.698
          triple 0% SF: 102.403
          triple 0% SC: 102.403
          triple 10% SR: 104.176
          triple 10% SF: 101.937
          triple 10% SC: 101.937
          triple 20% SR: 103.180
          triple 20% SF: 103.179
          triple 20% SC: 103.179
          triple 30% SR: 102.025
          triple 30% SF: 102.023
          triple 30% SC: 102.023
          triple 40% SR: 100.521
          triple 40% SF: 100.521
          triple 40% SC: 100.521
          triple 50% SR: 98.696
          triple 50% SF: 98.696
          triple 50% SC: 98.696
          quadruple 0% SR: 54.662
          quadruple 0% SF: 52.249
          quadruple 0% SC: 52.249
          quadruple 10% SR: 52.532
          quadruple 10% SF: 51.661
          quadruple 10% SC: 51.661
          quadruple 20% SR: 50.724
          quadruple 20% SF: 47.663
          quadruple 20% SC: 47.663
          quadruple 30% SR: 47.488
          quadruple 30% SF: 45.367
          quadruple 30% SC: 45.367
          quadruple 40% SR: 43.070
          quadruple 40% SF: 43.070
          quadruple 40% SC: 43.070
          quadruple 50% SR: 40.774
          quadruple 50% SF: 40.774
          quadruple 50% SC: 40.774
      - verdict: not-reproducible
        reason: *reason1
        cells:
          triple 0% genetic: 102.403
          triple 10% genetic: 101.880
          triple 20% genetic: 101.358
          triple 30% genetic: 100.835
          triple 40% genetic: 99.976
          triple 50% genetic: 98.696
          quadruple 0% genetic: 52.249
          quadruple 10% genetic: 49.960
          quadruple 20% genetic: 47.663
          quadruple 30% genetic: 45.367
          quadruple 40% genetic: 43.070
          quadruple 50% genetic: 40.774
