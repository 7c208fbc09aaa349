vesper_profile = 1
name = dec-rz26
title = DEC RZ26
origin = fitted
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan
assumed = bus_mb_per_s

# Both models
block_bytes = 512
blocks = 2050860
rpm = 5360.257

# The average model
overhead_us = 1245

# The detailed model: mechanism
heads = 14
group_cylinders = 0
serpentine = off
head_switch_us = 39
write_settle_us = -1195
zero_latency = on
zero_latency_writes = off

# Commands
read_overhead_us = 861
write_overhead_us = 2899
cached_read_overhead_us = 1008
cached_write_overhead_us = 2167
read_after_write_us = -78
write_after_write_us = -295
cached_read_after_write_us = -86
cached_write_after_write_us = -225
completion_us = 181
write_completion_us = -132
queue_depth = 1

# Bus
bus_mb_per_s = 7.517
write_bus_mb_per_s = 1000000
read_fill_percent = 48
read_burst_blocks = 12
write_fill_percent = 0

# Cache
cache = on
cache_segments = 10
segment_blocks = 96
read_ahead = on
read_ahead_blocks = 57
read_ahead_tracks = 1
read_ahead_on_hit = on
read_behind = off
cache_writes = on
write_back = off
write_segments = 1

# The rig that measured the drive
trace_idle_before = off

[zones]
     blocks track_blocks track_spares start_turns track_skew_turns cylinder_skew_turns
    2050860           58            1    0.001893          0.12069            0.431034

[cylinder_seek]
distance_cylinders seek_us
          1 1183                 2 2079                 3 2467                 4 2738
          5 2847                 6 2987                 7 2993                 8 3083
          9 3086                10 3103                12 3167                14 3167
         16 3167                18 3167                20 3167                25 3167
         30 3260                35 3260                40 3413                45 3659
         50 3803                60 4313                70 4642                80 4946
         90 5172               100 5368               125 5784               150 5983
        175 6306               200 6416               225 6695               250 6876
        275 7101               300 7368               325 7503               350 7628
        375 7771               400 7927               425 8122               450 8412
        475 8614               500 8650               600 9285               700 9943
        800 10625              900 11254             1000 11990             1100 12529
       1200 13091             1300 13558             1400 13953             1500 14382
       1600 14706             1700 15080             1800 15429             1900 15815
       2000 16076             2100 16555             2200 17002             2300 17738
       2400 18201             2500 18993             2569 19469             2599 19493

[write_seek_extra]
distance_cylinders extra_us
          1 -606
         10 -331
         37 -212
         90 986
        179 4903
        314 5581
        503 4579
        757 -577
       1084 -280
       1494 -895
       1996 -3
       2599 -333

[slips]
block unused_blocks
          0 23142
