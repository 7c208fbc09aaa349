vesper_profile = 1
name = hp-c2247a
title = HP C2247A
origin = fitted
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan
assumed = bus_mb_per_s

# Both models
block_bytes = 512
blocks = 2054864
rpm = 5398.208

# The average model
overhead_us = 2810

# The detailed model: mechanism
heads = 13
group_cylinders = 0
serpentine = off
head_switch_us = 1112
write_settle_us = 382
zero_latency = off
zero_latency_writes = off

# Commands
read_overhead_us = 694
write_overhead_us = 693
cached_read_overhead_us = 1058
cached_write_overhead_us = 823.91
read_after_write_us = 0
write_after_write_us = 957
cached_read_after_write_us = 0
cached_write_after_write_us = 0
completion_us = 53
write_completion_us = 170
queue_depth = 1

# Bus
bus_mb_per_s = 3.014
write_bus_mb_per_s = 2.49
read_fill_percent = 74
read_burst_blocks = 0
write_fill_percent = 26.5

# Cache
cache = on
cache_segments = 2
segment_blocks = 256
read_ahead = on
read_ahead_blocks = 96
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
     664800           96              0    0.005965         0.145833            0.333333
     229632           92            559    0.159992         0.141304            0.326087
     155584           88            761    0.842539         0.147727            0.329545
     157248           84            902     0.96773         0.142857            0.333333
     143520           80           1052    0.668765             0.15              0.3375
     297648           72           1194    0.033063         0.152778            0.333333
     222976           64           1520    0.547049          0.15625             0.34375
     183456           56           1794    0.604604         0.160714            0.339286

[cylinder_seek]
distance_cylinders seek_us
          1 3054                 2 3723                 3 3769                 4 3871
          5 4104                 6 4304                 7 4390                 8 4390
          9 4493                10 4642                12 4709                14 4790
         16 4899                18 5002                20 5098                23 5233
         26 5359                29 5478                32 5594                36 5747
         40 5892                45 6061                50 6221                56 6402
         62 6572                69 6760                76 6905                84 6989
         93 7080               103 7178               114 7281               126 7390
        139 7503               153 7645               169 7823               186 8004
        205 8197               226 8400               249 8613               274 8895
        302 9192               333 9414               367 9655               404 9919
        445 10332              490 10774              540 11252              595 11766
        655 11856              721 11900              794 11972              874 12188
        962 13031             1059 13937             1165 14906             1282 15658
       1411 16427             1553 17273             1709 17980             1880 18728
       2050 19486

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
