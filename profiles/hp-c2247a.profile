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
overhead_us = 2741

# The detailed model: mechanism
heads = 13
group_cylinders = 0
serpentine = off
head_switch_us = 1871
write_settle_us = 422
zero_latency = off

# Commands
read_overhead_us = 648
write_overhead_us = 850
cached_read_overhead_us = 1079
cached_write_overhead_us = 823.91
read_after_write_us = -127
write_after_write_us = 153
cached_read_after_write_us = 1310
cached_write_after_write_us = 0
completion_us = 0
write_completion_us = 120
queue_depth = 1

# Bus
bus_mb_per_s = 3.044
write_bus_mb_per_s = 1.975
read_fill_percent = 74.9
write_fill_percent = 35.6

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
          1 3126                 2 3847                 3 3928                 4 4060
          5 4317                 6 4538                 7 4643                 8 4643
          9 4768                10 4881                12 4882                14 4905
         16 4971                18 5043                20 5111                23 5207
         26 5297                29 5382                32 5463                36 5565
         40 5663                45 5778                50 5887                56 6011
         62 6144                69 6344                76 6532                84 6737
         93 6954               103 7183               114 7421               126 7667
        139 7919               153 8177               169 8353               186 8503
        205 8664               226 8834               249 9012               274 9198
        302 9385               333 9531               367 9762               404 10011
        445 10285              490 10584              540 10914              595 11245
        655 11555              721 11899              794 12283              874 12706
        962 13245             1059 14002             1165 14817             1282 15703
       1411 16667             1553 17415             1709 18220             1880 19111
       2050 20003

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
