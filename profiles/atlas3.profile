vesper_profile = 1
name = atlas3
title = Quantum Atlas III
origin = fitted
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan

# Both models
block_bytes = 512
blocks = 17783250
rpm = 7199.429

# The average model
overhead_us = 900

# The detailed model: mechanism
heads = 10
group_cylinders = 0
serpentine = off
head_switch_us = 1055
write_settle_us = 0
zero_latency = off
zero_latency_writes = off

# Commands
read_overhead_us = 0
write_overhead_us = 478.28
cached_read_overhead_us = 303
cached_write_overhead_us = 446
read_after_write_us = 0
write_after_write_us = 21.92
cached_read_after_write_us = -72
cached_write_after_write_us = -33
completion_us = 422
write_completion_us = 0
queue_depth = 1

# Bus
bus_mb_per_s = 4.843
write_bus_mb_per_s = 4.887
read_fill_percent = 0
read_burst_blocks = 0
write_fill_percent = 0

# Cache
cache = on
cache_segments = 8
segment_blocks = 32
read_ahead = off
read_ahead_blocks = 64
read_ahead_tracks = 2
read_ahead_on_hit = on
read_behind = on
cache_writes = on
write_back = on
write_segments = 1

# The rig that measured the drive
trace_idle_before = on

[zones]
     blocks track_blocks first_cylinder start_turns track_skew_turns cylinder_skew_turns
    1448956          256              0    0.000912          0.29532            0.342123
    3044135          252            616    0.997123         0.295562            0.339949
    3724795          240           1824    0.002548         0.295833              0.3375
    1827834          238           3376    0.001528         0.295591            0.339675
    2365433          224           4144     0.99736         0.296385             0.33254
    1614078          208           5200    0.995739         0.295833            0.337526
    1191678          196           5976    0.002315         0.295591            0.339675
    1383198          182           6584    0.001892         0.295379            0.341592
    1183143          168           7344    0.002667         0.295833            0.337506

[cylinder_seek]
distance_cylinders seek_us
          1 1415                 2 1566                 3 1622                 4 1704
          5 1892                 6 2019                 7 2093                 8 2170
          9 2206                10 2349                12 2385                14 2482
         16 2512                18 2608                20 2671                25 2704
         30 3056                35 3056                40 3111                45 3227
         50 3238                60 3303                70 3330                80 3336
         90 3400               100 3460               125 3460               150 3460
        175 3460               200 3460               225 3460               250 3506
        275 3604               300 3718               325 3973               350 4072
        375 4234               400 4330               425 4393               450 4545
        475 4572               500 4726               600 4832               700 5102
        800 5136               900 5322              1000 5575              1100 5815
       1200 6006              1300 6178              1400 6407              1500 6566
       1600 6658              1700 6710              1800 6809              1900 6940
       2000 7044              2100 7264              2200 7344              2300 7412
       2400 7555              2500 7621              2600 7820              2700 7954
       2800 8039              2900 8193              3000 8281              3100 8443
       3200 8521              3300 8661              3400 8781              3500 8911
       3600 8977              3700 9192              3800 9243              3900 9448
       4000 9448              4100 9623              4200 9706              4300 9838
       4400 9952              4500 10074             4600 10291             4700 10375
       4800 10516             4900 10628             5000 10870             5100 10957
       5200 11136             5300 11296             5400 11327             5500 11563
       5600 11734             5700 11913             5800 12078             5900 12163
       6000 12323             6100 12412             6200 12617             6300 12768
       6400 12964             6500 13172             6600 13371             6700 13515
       6800 13783             6900 13924             7000 14055             7100 14261
       7200 14454             7300 14599             7400 14818             7500 15013
       7600 15254             7700 15400             7800 15564             7900 15638
       7998 15896

[slips]
block unused_blocks
          0 128000
    1339274 3
    1855751 3
    2035706 3
    2040742 3
    2048297 3
    2055859 3
    2803740 3
    3019612 3
    4222912 3
    6406868 3
    8981603 3
    9092043 3
   11200305 3
   12333687 3
   14397297 2
   15776922 2
   16990492 2
