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
overhead_us = 3020

# The detailed model: mechanism
heads = 18
group_cylinders = 0
serpentine = off
head_switch_us = 1063
write_settle_us = -1091
zero_latency = off

# Commands
read_overhead_us = 378
write_overhead_us = 3118
cached_read_overhead_us = 1346
cached_write_overhead_us = 3283
read_after_write_us = -1112
write_after_write_us = -1827
cached_read_after_write_us = -866
cached_write_after_write_us = -2459.09
completion_us = 1664
write_completion_us = 73
queue_depth = 1

# Bus
bus_mb_per_s = 3.325
write_bus_mb_per_s = 3.526
read_fill_percent = 3.3
write_fill_percent = 21.8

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
          1 1476                 2 1661                 3 1820                 4 1999
          5 2792                 6 2981                 7 3102                 8 3102
          9 3129                10 3190                12 3241                14 3287
         16 3386                18 3466                20 3563                25 3655
         30 3763                35 3965                40 4004                45 4092
         50 4180                60 4340                70 4435                80 4579
         90 4721               100 4794               125 5059               150 5334
        175 5636               200 5936               225 6186               250 6367
        275 6530               300 6696               325 6847               350 7000
        375 7137               400 7317               425 7416               450 7568
        475 7685               500 7724               600 8081               700 8428
        800 8772               900 9236              1000 9673              1100 10136
       1200 10593             1300 11192             1400 11712             1500 12248
       1600 12727             1700 13289             1800 13788             1900 14316
       2000 14758             2100 15169             2200 15642             2300 16128
       2400 16532             2500 16988             2600 17432             2625 17541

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
