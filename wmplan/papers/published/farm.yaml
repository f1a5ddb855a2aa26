title: "Bakir, Yildirim and Ursavas: An integrated optimization framework for multi-component predictive analytics in wind farm operations & maintenance"
tables:
  2:
    slow: .
    verdict: qualitative
    reason: &synthetic The paper's data is unpublished, so ours is synthetic and only the findings can be compared.
    columns: [mc-cbom, sc-cbm1, sc-cbm2, bc-cbom1, bc-cbom2]
    rows:
      net profit, $M: [63.05, 61.15, 61.19, 56.90, 57.54]
      revenue, $M: [100.40, 100.00, 100.02, 101.77, 102.19]
      expenditure, $M: [37.35, 38.85, 38.82, 44.87, 44.66]
      component cost, $M: [25.13, 25.16, 25.14, 38.50, 38.23]
      farm visit, $M: [2.71, 2.87, 2.88, 2.19, 2.18]
      turbine visit, $M: [9.51, 10.83, 10.80, 4.18, 4.24]
      preventive replacements: [2990, 2990, 2982, 4716, 4693]
      failures: [101, 103, 107, 64, 57]
      unused life: [9.73, 9.76, 9.75, 51.12, 50.61]
      batch size: [1.138, 1.000, 1.001, 4.000, 3.919]
  3:
    slow: .
    verdict: qualitative
    reason: *synthetic
    columns: [reactive, periodic]
    rows:
      net profit, $M: [45.26, 39.41]
      revenue, $M: [86.22, 97.14]
      expenditure, $M: [40.97, 57.73]
      component cost, $M: [31.40, 45.24]
      farm visit, $M: [1.23, 1.09]
      turbine visit, $M: [8.33, 11.40]
      preventive replacements: [0, 4871]
      failures: [2617, 523]
      unused life: [0, 67.24]
      batch size: [1.099, 1.656]
  4:
    slow: .
    verdict: qualitative
    reason: *synthetic
    columns: [12.5, 25, 37.5, 50]
    rows:
      component cost, $M: [25.06, 25.14, 25.19, 25.25]
      availability, %: [96.86, 96.86, 96.96, 97.00]
      unused life: [9.75, 9.96, 10.02, 10.26]
      batch size: [1.140, 1.162, 1.184, 1.207]
  5:
    slow: .
    verdict: qualitative
    reason: *synthetic
    columns: [gearbox, rotor, generator, bearing]
    rows:
      deviation: [4.66, 5.92, 6.12, 8.21]
      initiated: [614, 575, 566, 511]
      alone: [356, 350, 341, 309]
  Findings:
    slow: .
    columns: [""]
    rows:
      MC-CBOM earns the most: [holds]
      single-component policies earn less: [holds]
      batched policies earn less: [holds]
      batched earns less than single-component: [holds]
      periodic earns far less: [holds]
      reactive earns far less: [holds]
      periodic earns less than reactive: [holds]
      batches grow with the price: [holds]
      availability grows with the price: [holds]
      cheap parts deviate more: [holds]
      cheap parts initiate fewer visits: [holds]
    exceptions:
      - verdict: qualitative
        reason: *synthetic
        cells:
          MC-CBOM earns the most: holds
          single-component policies earn less: holds
          batched policies earn less: holds
          batched earns less than single-component: holds
          periodic earns far less: holds
          reactive earns far less: holds
          batches grow with the price: holds
          availability grows with the price: holds
          cheap parts deviate more: holds
          cheap parts initiate fewer visits: holds
      - verdict: not-reproducible
        reason: >-
          With its age window optimised, and with a cost for each stop of a turbine, periodic
          maintenance earns more than reactive on our synthetic farms.
        cells: {periodic earns less than reactive: fails}
