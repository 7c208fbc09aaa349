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
overhead_us = 1224

# The detailed model: mechanism
heads = 14
group_cylinders = 0
serpentine = off
head_switch_us = 692
write_settle_us = -698
zero_latency = on

# Commands
read_overhead_us = 1511
write_overhead_us = 2096
cached_read_overhead_us = 1153
cached_write_overhead_us = 2167
read_after_write_us = -557
write_after_write_us = 359
cached_read_after_write_us = 1323
cached_write_after_write_us = -225
completion_us = 630
write_completion_us = -717
queue_depth = 1

# Bus
bus_mb_per_s = 8.505
write_bus_mb_per_s = 13.466
read_fill_percent = 46.5
write_fill_percent = 79.3

# Cache
cache = on
cache_segments = 10
segment_blocks = 57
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
          1 646                  2 1626                 3 2072                 4 2390
          5 2539                 6 2712                 7 2749                 8 2868
          9 2896                10 2937                12 3146                14 3233
         16 3337                18 3370                20 3522                25 3550
         30 3830                35 3831                40 4010                45 4152
         50 4199                60 4533                70 4704                80 4927
         90 5114               100 5419               125 6078               150 6490
        175 7004               200 7129               225 7322               250 7423
        275 7572               300 7768               325 7851               350 7943
        375 8055               400 8182               425 8369               450 8651
        475 8846               500 8875               600 9369               700 9897
        800 10485              900 11008             1000 11645             1100 12109
       1200 12675             1300 13121             1400 13496             1500 13915
       1600 14371             1700 14873             1800 15347             1900 15916
       2000 16346             2100 16794             2200 17211             2300 17918
       2400 18353             2500 19117             2569 19575             2599 19591

[slips]
block unused_blocks
          0 23142
