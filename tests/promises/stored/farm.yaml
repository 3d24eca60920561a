name: Wind farm
layouts:
  coordinates:
    x: [499125.9793, 500635.9917, 499726.7977, 499938.4263, 498510.6738, 501289.7787]
    y: [6000319.8826, 5999851.1593, 5998802.777, 6000555.9932, 5999745.2499, 6000157.9173]
    crs: +proj=utm +zone=31 +datum=WGS84 +units=m +no_defs +type=crs
  turbine_identifiers: [T1, T2, T3, T4, T5, T6]
electrical_substations:
- electrical_substation:
    name: S1
    coordinates:
      x: [501051.2506]
      y: [5999124.9444]
      crs: +proj=utm +zone=31 +datum=WGS84 +units=m +no_defs +type=crs
electrical_collection_array:
  edges:
  - [0, 3, 0]
  - [1, -1, 0]
  - [2, -1, 0]
  - [3, 1, 0]
  - [4, 0, 0]
  - [5, 1, 0]
  cables:
    cable_type: [0, 1, 2, 3]
    name: [type 1, type 2, type 3, type 4]
    cross_section: [null, null, null, null]
    capacity: [5, 8, 12, 15]
    capacity_unit: turbines
    cost: [20.0, 25.0, 27.0, 41.0]
