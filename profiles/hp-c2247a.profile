vesper_profile = 1
name = hp-c2247a
title = HP C2247A
origin = imported
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan
assumed = bus_mb_per_s

# Both models
block_bytes = 512
blocks = 2054864
rpm = 5400

# The average model
overhead_us = 614.86

# The detailed model: mechanism
heads = 13
group_cylinders = 0
serpentine = off
head_switch_us = 890
write_settle_us = 650
zero_latency = off

# Commands
read_overhead_us = 558.21
write_overhead_us = 823.91
cached_read_overhead_us = 953.43
cached_write_overhead_us = 823.91
read_after_write_us = 0
write_after_write_us = 0
cached_read_after_write_us = 0
cached_write_after_write_us = 0
completion_us = 56.65
write_completion_us = -6.2
queue_depth = 1

# Bus
bus_mb_per_s = 0
write_bus_mb_per_s = 0
read_fill_percent = 75
write_fill_percent = 75

# Cache
cache = on
cache_segments = 2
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
     664800           96              0           0         0.145833            0.333333
     229632           92            559    0.152174         0.141304            0.326087
     155584           88            761    0.829545         0.147727            0.329545
     157248           84            902    0.952381         0.142857            0.333333
     143520           80           1052        0.65             0.15              0.3375
     297648           72           1194           0         0.152778            0.333333
     222976           64           1520         0.5          0.15625             0.34375
     183456           56           1794    0.535714         0.160714            0.339286

[cylinder_seek]
distance_cylinders seek_us
          1 2890                 2 3680                 3 3810                 4 3980
          5 4270                 6 4650                 7 4520                 8 4650
          9 4820                10 4990                12 4953.154            14 5044.747
         16 5130                18 5210.071            20 5285.805            23 5392.624
         26 5492.676            29 5587.104            32 5676.762            36 5790
         40 5897.103            45 6023.707            50 6143.452            56 6279.494
         62 6408.423            69 6551.186            76 6686.873            84 6834.5
         93 6992.405           103 7159.134           114 7333.436           126 7514.241
        139 7700.643           153 7891.875           169 8100               186 8310.6
        205 8534.881           226 8770.988           249 9017.312           274 9272.472
        302 9531.8             333 9714.7             367 9915.3             404 10133.6
        445 10375.5            490 10641              540 10936              595 11260.5
        655 11614.5            721 12003.9            794 12434.6            874 12906.6
        962 13425.8           1059 13998.1           1165 14623.5           1282 15313.8
       1411 16074.9           1553 16912.7           1709 17833.1           1880 18842
       2050 19845

[slips]
block unused_blocks
          0 1632
      43296 96
      48768 96
     113760 96
     176736 96
     232896 96
     255168 96
     295200 96
     351264 96
     466080 96
     469728 96
     686052 92
     744564 92
     768116 92
     798660 92
     800500 92
     801604 92
     945912 88
     981992 88
    1017544 88
    1098904 84
    1099912 84
    1108564 84
    1252784 80
    1295024 80
    1328544 80
    1400680 72
    1457920 72
    1573984 72
    1574848 72
    1775152 64
    1775920 64
    1956080 56
    2011688 56
