# "-" is a cell that is not printed. Savings are in per cent.
title: "Schouten, Dekker, Hekimoğlu and Eruguz: Maintenance optimization for a single wind turbine component under time-varying costs"
tables:
  2:
    columns: [ARP cost, ARP saving, BRP cost, BRP saving, BRP months, MBRP cost, MBRP saving, MBRP months, MBRP ages]
    rows:
      0%: [40.098, "-", 41.501, "-", "-", 40.311, "-", "-", "-"]
      10%: [40.035, 0.16, 41.420, 0.20, 6 11, 40.263, 0.12, 6 11, 4 4]
      20%: [39.701, 0.99, 40.933, 1.37, 6 11, 39.855, 1.13, 6 11, 4 4]
      30%: [39.224, 2.18, 40.361, 2.75, 6 10, 39.338, 2.41, 6 10, 5 3]
      40%: [38.461, 4.08, 39.439, 4.97, 6 10, 38.556, 4.35, 6 10, 5 3]
      50%: [37.635, 6.14, 38.466, 7.31, 7 10, 37.773, 6.30, 6 10, 5 3]
    or_tools_holds: .
    or_tools_too: [30% ARP cost, 30% BRP cost, 50% MBRP cost]
    exceptions:
      - verdict: erratum
        reason: &reason1 >-
          The last digit is off, as the saving was taken from rounded costs.
        cells:
          50% MBRP saving: 6.29
  2 notes:
    columns: [ARP age, ARP cost, BRP interval, BRP cost, MBRP age, MBRP interval, MBRP cost, CM cost]
    rows:
      classic: [6, 40.098, 6, 41.501, 4, 6, 40.311, 53.885]
  3:
    columns: [ARP cost, ARP saving, BRP cost, BRP saving, BRP months, MBRP cost, MBRP saving, MBRP months, MBRP ages]
    rows:
      0%: [13.530, "-", 14.173, "-", "-", 13.622, "-", "-", "-"]
      10%: [13.252, 2.05, 13.828, 2.43, 6 21, 13.338, 2.08, 6 21, 11 9]
      20%: [12.707, 6.08, 13.135, 7.32, 7 19 31, 12.707, 6.72, 7 19 31, 12 12 12]
      30%: [11.779, 12.94, 12.114, 14.53, 7 19 31, 11.779, 13.53, 7 19 31, 10 10 10]
      40%: [10.844, 19.85, 11.093, 21.73, 7 19 31, 10.844, 20.39, 7 19 31, 8 8 8]
      50%: [9.900, 26.83, 10.072, 28.94, 7 19 31, 9.900, 27.32, 7 19 31, 7 7 7]
    or_tools_holds: " B?A?RP"
    exceptions:
      - verdict: erratum
        reason: *reason1
        cells:
          10% ARP saving: 2.06
          10% BRP saving: 2.44
          20% ARP saving: 6.09
          50% BRP saving: 28.93
  3 notes:
    columns: [ARP age, ARP cost, BRP interval, BRP cost, MBRP age, MBRP interval, MBRP cost, CM cost]
    rows:
      classic: [19, 13.530, 18, 14.173, 11, 18, 13.622, 18.516]
  4:
    columns: [α=1, α=3, α=5, α=8, α=10, β=2, β=3, c=5, c=10, average]
    rows:
      10% ARP: [0.06, 3.80, 2.73, 5.15, 5.23, 2.95, 3.85, 3.06, 3.73, 3.40]
      10% BRP: [0.14, 4.47, 4.45, 5.42, 5.48, 3.28, 4.70, 3.55, 4.43, 3.99]
      10% MBRP: [0.14, 4.30, 4.06, 5.02, 5.15, 2.96, 4.51, 3.22, 4.24, 3.73]
      20% ARP: [0.66, 9.25, 7.76, 10.73, 10.74, 6.82, 8.84, 7.39, 8.26, 7.83]
      20% BRP: [0.87, 10.45, 10.65, 11.28, 11.28, 7.49, 10.32, 8.51, 9.30, 8.91]
      20% MBRP: [0.83, 9.86, 9.99, 10.69, 10.70, 6.98, 9.85, 7.82, 9.01, 8.41]
      30% ARP: [1.62, 16.55, 13.48, 16.92, 17.12, 11.52, 14.76, 12.95, 13.33, 13.14]
      30% BRP: [1.94, 18.05, 17.14, 17.89, 18.17, 12.45, 16.83, 14.64, 14.64, 14.64]
      30% MBRP: [1.83, 17.26, 16.36, 17.09, 17.31, 11.75, 16.19, 13.67, 14.27, 13.97]
      40% ARP: [2.95, 24.10, 20.98, 23.80, 23.94, 16.69, 21.61, 19.21, 19.10, 19.15]
      40% BRP: [3.33, 25.65, 24.36, 24.93, 25.09, 17.84, 23.51, 21.02, 20.32, 20.67]
      40% MBRP: [3.16, 24.73, 23.39, 23.94, 24.05, 16.90, 22.81, 19.85, 19.86, 19.86]
      50% ARP: [4.78, 31.68, 28.61, 31.14, 31.32, 22.18, 28.83, 25.71, 25.30, 25.51]
      50% BRP: [5.34, 33.25, 31.57, 32.45, 32.60, 23.51, 30.57, 27.62, 26.46, 27.04]
      50% MBRP: [5.00, 32.25, 30.46, 31.30, 31.54, 22.39, 29.82, 26.30, 25.92, 26.11]
    slow: MBRP
    exceptions:
      - verdict: erratum
        reason: &reason2 >-
          The age policy's α=5 column of Table 4 is too low, and so are the averages that hold it.
        cells:
          10% ARP α=5: 3.98
          10% ARP β=3: 4.32
          10% ARP c=5: 3.18
          10% ARP c=10: 4.11
          10% ARP average: 3.65
          20% ARP α=5: 9.91
          20% ARP β=3: 9.69
          20% ARP c=5: 7.67
          20% ARP c=10: 8.85
          20% ARP average: 8.26
          30% ARP α=5: 16.20
          30% ARP β=3: 15.85
          30% ARP c=5: 13.33
          30% ARP c=10: 14.04
          30% ARP average: 13.69
          40% ARP α=5: 23.25
          40% ARP β=3: 22.52
          40% ARP c=5: 19.56
          40% ARP c=10: 19.65
          40% ARP average: 19.61
          50% ARP α=5: 30.39
          50% ARP β=3: 29.55
          50% ARP c=5: 26.05
          50% ARP c=10: 25.68
          50% ARP average: 25.86
      - verdict: not-reproducible
        reason: &reason3 >-
          Table 4 does not state its cycles. The nearest reading (the best of up to 3 years for α ≤
          3, else of up to 5) comes within 0.02 points, or 0.13 for modified block. The pins are our
          own values.
        cells:
          10% ARP β=2: 2.97
          10% BRP α=8: 5.43
          10% MBRP α=5: 4.08
          10% MBRP α=8: 5.06
          10% MBRP β=2: 2.98
          10% MBRP c=10: 4.27
          10% MBRP average: 3.75
          20% ARP α=10: 10.75
          20% ARP β=2: 6.83
          20% BRP β=2: 7.50
          20% MBRP α=5: 10.12
          20% MBRP α=8: 10.70
          20% MBRP α=10: 10.72
          20% MBRP β=2: 7.04
          20% MBRP c=10: 9.07
          20% MBRP average: 8.44
          30% ARP α=10: 17.13
          30% BRP α=8: 17.90
          30% BRP α=10: 18.18
          30% MBRP α=5: 16.37
          30% MBRP α=10: 17.32
          30% MBRP β=2: 11.76
          30% MBRP c=10: 14.28
          30% MBRP average: 13.98
          40% BRP α=8: 24.94
          40% BRP α=10: 25.10
          40% MBRP α=8: 23.95
          40% MBRP α=10: 24.06
          50% ARP α=1: 4.79
          50% ARP α=8: 31.13
          50% MBRP β=2: 22.40
          50% MBRP β=3: 29.83
  5:
    columns: [ARP, BRP, MBRP]
    rows:
      constant: [89.740, 95.331, 89.958]
      mean: [87.369, 92.984, 87.996]
      low: [68.456, 73.019, 69.081]
      mean saving: [2.64, 2.46, 2.18]
      low saving: [23.72, 23.40, 23.21]
    or_tools_holds: ARP
    exceptions:
      - verdict: not-reproducible
        reason: &reason4 >-
          The gearbox's modified block figures lie below the proved optima for the 3-year cycle that
          the text describes.
        cells:
          constant MBRP: 90.524
          mean MBRP: 88.969
          low MBRP: 69.842
          mean saving MBRP: 1.72
          low saving MBRP: 22.85
      - verdict: erratum
        reason: *reason1
        cells:
          low saving BRP: 23.41
  6:
    columns: [week 27, week 28, week 29, week 30, week 31]
    rows:
      mean: [204, 192, 180, 167, 165]
      low: [205, 195, 185, 175, 165]
  Text:
    columns: [""]
    rows:
      constant ARP age: [191]
      constant BRP interval: [187]
      mean BRP week: [131]
      mean MBRP week: [131]
      mean MBRP age: [121]
      low BRP week: [131]
      low MBRP week: [131]
      low MBRP age: [121]
    exceptions:
      - verdict: erratum
        reason: &reason5 >-
          The best constant age and interval are 192 and 183 weeks.
        cells:
          constant ARP age: 192
          constant BRP interval: 183
      - verdict: not-reproducible
        reason: *reason4
        cells:
          mean MBRP age: 111
          low MBRP age: 113
