vesper_profile = 1
name = dec-rz26
title = DEC RZ26
origin = imported
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan
assumed = bus_mb_per_s

# Both models
block_bytes = 512
blocks = 2050860
rpm = 5360

# The average model
overhead_us = 1489

# The detailed model: mechanism
heads = 14
group_cylinders = 0
serpentine = off
head_switch_us = 865
write_settle_us = -483
zero_latency = on

# Commands
read_overhead_us = 1489
write_overhead_us = 2167
cached_read_overhead_us = 1229
cached_write_overhead_us = 2167
read_after_write_us = 0
write_after_write_us = -225
cached_read_after_write_us = -86
cached_write_after_write_us = -225
completion_us = 0
write_completion_us = 113
queue_depth = 1

# Bus
bus_mb_per_s = 0
write_bus_mb_per_s = 0
read_fill_percent = 0
write_fill_percent = 0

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
     blocks track_blocks track_spares track_skew_turns cylinder_skew_turns
    2050860           58            1          0.12069            0.431034

[cylinder_seek]
distance_cylinders seek_us
          1 1014.397             2 1902.233             3 2284.186             4 2551.31
          5 2656.589             6 2792.434             7 2795.289             8 2883.44
          9 2898.454            10 2883.264            12 3059.284            14 3104.144
         16 3168.781            18 3182.312            20 3356.966            25 3435.946
         30 3760.655            35 3802.014            40 4017.083            45 4191.733
         50 4270.231            60 4659.682            70 4880.789            80 5087.342
         90 5227.582           100 5490.036           125 6051.907           150 6379.49
        175 6817.439           200 6904.685           225 7140.182           250 7280.423
        275 7467.306           300 7698.261           325 7813.913           350 7937.919
        375 8079.734           400 8235.509           425 8429.694           450 8718.009
        475 8919.579           500 8955.09            600 9471.913           700 10020.48
        800 10578.962          900 11062.421         1000 11662.869         1100 12091.804
       1200 12633.691         1300 13081.321         1400 13458.244         1500 13879.749
       1600 14338.197         1700 14841.2           1800 15314.939         1900 15819.995
       2000 16187.664         2100 16575.325         2200 16934.447         2300 17585.034
       2400 17965.906         2500 18676.422         2569 19098.797         2599 19098.797

[slips]
block unused_blocks
          0 23142
