vesper_profile = 1
name = hp-c2490a
title = HP C2490A
origin = fitted
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan
assumed = bus_mb_per_s

# Both models
block_bytes = 512
blocks = 4165272
rpm = 6397.925

# The average model
overhead_us = 2954

# The detailed model: mechanism
heads = 18
group_cylinders = 0
serpentine = off
head_switch_us = 992
write_settle_us = -800
zero_latency = on
zero_latency_writes = off

# Commands
read_overhead_us = 501
write_overhead_us = 2699
cached_read_overhead_us = 1385
cached_write_overhead_us = 3283
read_after_write_us = -1341
write_after_write_us = -1707
cached_read_after_write_us = -1419
cached_write_after_write_us = -2459.09
completion_us = 1704
write_completion_us = -8
queue_depth = 1

# Bus
bus_mb_per_s = 3.316
write_bus_mb_per_s = 3.264
read_fill_percent = 1.1
read_burst_blocks = 0
write_fill_percent = 0

# Cache
cache = on
cache_segments = 1
segment_blocks = 256
read_ahead = on
read_ahead_blocks = 128
read_ahead_tracks = 0
read_ahead_on_hit = on
read_behind = off
cache_writes = on
write_back = off
write_segments = 1

# The rig that measured the drive
trace_idle_before = off

[zones]
     blocks track_blocks first_cylinder start_turns track_skew_turns cylinder_skew_turns
     339768          108              0    0.997345         0.166667            0.333333
     580320          104            187    0.573958         0.163462            0.336538
     504000          100            502    0.100095             0.16                0.33
     532224           96            786    0.996613         0.166667            0.333333
     423936           92           1098    0.345481         0.163043            0.336957
     396000           88           1357    0.829545         0.170455            0.340909
     356832           84           1610    0.333333         0.166667            0.333333
     313920           80           1851         0.1           0.1625              0.3375
     279072           76           2071        0.75         0.171053            0.342105
     282528           72           2278    0.305556         0.166667            0.347222
     156672           68           2498    0.911765         0.176471            0.338235

[cylinder_seek]
distance_cylinders seek_us
          1 1235                 2 1474                 3 1670                 4 1879
          5 2697                 6 2908                 7 3049                 8 3065
          9 3110                10 3186                12 3254                14 3314
         16 3427                18 3518                20 3621                25 3725
         30 3844                35 4055                40 4122                45 4247
         50 4369                60 4590                70 4740                80 4941
         90 5140               100 5140               125 5216               150 5329
        175 5486               200 5837               225 6149               250 6389
        275 6607               300 6824               325 6988               350 7087
        375 7172               400 7302               425 7386               450 7531
        475 7640               500 7673               600 8106               700 8529
        800 8893               900 9322              1000 9728              1100 10172
       1200 10778             1300 11433             1400 12008             1500 12594
       1600 13002             1700 13485             1800 13908             1900 14413
       2000 14842             2100 15256             2200 15733             2300 16224
       2400 16633             2500 17093             2600 17540             2625 17650

[slips]
block unused_blocks
          0 2376
     173232 108
     197316 108
     510744 104
     711880 104
    1274188 100
    1575768 96
    1754904 96
    1880472 96
    2265524 92
    2661232 88
    2889984 84
    2898972 84
    2917704 84
    3124344 84
    3267800 80
    3281960 80
    3837456 72
    3893688 72
    3926304 72
    4081428 68
    4102372 68
    4157180 68
