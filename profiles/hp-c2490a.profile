vesper_profile = 1
name = hp-c2490a
title = HP C2490A
origin = imported
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan
assumed = bus_mb_per_s

# Both models
block_bytes = 512
blocks = 4165272
rpm = 6398

# The average model
overhead_us = 3697

# The detailed model: mechanism
heads = 18
group_cylinders = 0
serpentine = off
head_switch_us = 992
write_settle_us = -642
zero_latency = off

# Commands
read_overhead_us = 3616
write_overhead_us = 3283
cached_read_overhead_us = 1419
cached_write_overhead_us = 3283
read_after_write_us = -1341
write_after_write_us = -2459.09
cached_read_after_write_us = -1419
cached_write_after_write_us = -2459.09
completion_us = 81
write_completion_us = -81
queue_depth = 1

# Bus
bus_mb_per_s = 0
write_bus_mb_per_s = 0
read_fill_percent = 0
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
     339768          108              0           0         0.166667            0.333333
     580320          104            187    0.576923         0.163462            0.336538
     504000          100            502         0.1             0.16                0.33
     532224           96            786           0         0.166667            0.333333
     423936           92           1098    0.347826         0.163043            0.336957
     396000           88           1357    0.829545         0.170455            0.340909
     356832           84           1610    0.333333         0.166667            0.333333
     313920           80           1851         0.1           0.1625              0.3375
     279072           76           2071        0.75         0.171053            0.342105
     282528           72           2278    0.305556         0.166667            0.347222
     156672           68           2498    0.911765         0.176471            0.338235

[cylinder_seek]
distance_cylinders seek_us
          1 1264.422             2 1469.684             3 1643.378             4 1833.935
          5 2636.023             6 2833.675             7 2962.086             8 2967.054
          9 3001.742            10 3068.618            12 3130.127            14 3185.683
         16 3294.035            18 3380.656            20 3479.389            25 3575.285
         30 3686.79             35 3891.154            40 3932.848            45 4023.544
         50 4114.11             60 4278.517            70 4377.506            80 4532.303
         90 4689.112           100 4775.38            125 5071.355           150 5372.516
        175 5699.116           200 6009.874           225 6232.143           250 6387.933
        275 6527.166           300 6670.516           325 6800.063           350 6933.237
        375 7051.069           400 7212.067           425 7325.844           450 7499.706
        475 7636.876           500 7696.176           600 8127.483           700 8540.879
        800 8920.783           900 9409.034          1000 9868.807          1100 10352.732
       1200 10820.077         1300 11343.922         1400 11793.578         1500 12261.259
       1600 12676.072         1700 13176.173         1800 13615.33          1900 14136.851
       2000 14581.241         2100 14995.291         2200 15469.941         2300 15957.957
       2400 16364.918         2500 16822.909         2600 17267.944         2625 17377.56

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
