vesper_profile = 1
name = barracuda
title = Seagate Barracuda ST32171W
origin = fitted
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan

# Both models
block_bytes = 512
blocks = 4110000
rpm = 7206.945

# The average model
overhead_us = 1390

# The detailed model: mechanism
heads = 5
group_cylinders = 6
serpentine = off
head_switch_us = 1276
write_settle_us = 869
zero_latency = off

# Commands
read_overhead_us = 1024
write_overhead_us = 1053.63
cached_read_overhead_us = 464
cached_write_overhead_us = 1123
read_after_write_us = -183
write_after_write_us = -238.03
cached_read_after_write_us = 3065
cached_write_after_write_us = -178
completion_us = 0
write_completion_us = 0
queue_depth = 1

# Bus
bus_mb_per_s = 4.999
write_bus_mb_per_s = 4.884
read_fill_percent = 26.1
write_fill_percent = 0

# Cache
cache = on
cache_segments = 3
segment_blocks = 281
read_ahead = on
read_ahead_blocks = 281
read_ahead_tracks = 0
read_ahead_on_hit = on
read_behind = off
cache_writes = on
write_back = on
write_segments = 1

# The rig that measured the drive
trace_idle_before = on

[zones]
     blocks track_blocks first_cylinder group_spares start_turns track_skew_turns cylinder_skew_turns group_skew_turns
    1032496          186              0           88    0.824802         0.195876            0.259161         0.907981
    1114248          185           1129           88    0.763228         0.146536            0.510416         0.413465
     355096          177           2354           88      0.0336          0.13034            0.383358         0.866172
     280672          170           2763           88    0.708173          0.32614            0.665737          0.74439
     230496          163           3100           88    0.596288         0.236686            0.208418         0.704607
     240344          157           3389           88    0.308075         0.206591            0.190851         0.519246
     226304          148           3702           88    0.139423         0.248927            0.194879         0.482075
     215384          141           4015           88           0         0.198582            0.276596                -
     190176          135           4328           88    0.801954         0.041055            0.775353         0.580675
     191984          126           4617           88    0.275907         0.306267            0.792094         0.112759
      32800          119           4930           88    0.284203         0.470627            0.080041         0.656843

[cylinder_seek]
distance_cylinders seek_us
          1 2115                 2 2115                 3 2115                 4 2265
          5 2265                 6 2384                 7 2384                 8 2384
          9 2384                10 2384                12 2384                14 2510
         16 2510                18 2510                20 2510                25 2510
         30 3450                35 3636                40 3671                45 3694
         50 3720                60 3911                70 4128                80 4147
         90 4163               100 4194               125 4582               150 4799
        175 4999               200 5377               225 5412               250 5555
        275 5593               300 5594               325 5596               350 5607
        375 5819               400 5858               425 5930               450 6104
        475 6175               500 6397               600 6697               700 7187
        800 7713               900 8151              1000 8206              1100 8465
       1200 8534              1300 8534              1400 8534              1500 8821
       1600 9196              1700 9244              1800 9682              1900 9908
       2000 9941              2100 10362             2200 10751             2300 10784
       2400 11159             2500 11163             2600 11528             2700 11733
       2800 11904             2900 12086             3000 12304             3100 12464
       3200 12660             3300 12832             3400 13067             3500 13259
       3600 13457             3700 13858             3800 14086             3900 14105
       4000 14524             4100 14721             4200 14947             4300 15194
       4400 15386             4500 15621             4600 15846             4700 16063
       4800 16241             4900 16483             4986 16757
