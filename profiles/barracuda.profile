vesper_profile = 1
name = barracuda
title = Seagate Barracuda ST32171W
origin = imported
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan

# Both models
block_bytes = 512
blocks = 4110000
rpm = 7200

# The average model
overhead_us = 613.07

# The detailed model: mechanism
heads = 5
group_cylinders = 6
serpentine = off
head_switch_us = 100
write_settle_us = 0
zero_latency = off

# Commands
read_overhead_us = 613.07
write_overhead_us = 1053.63
cached_read_overhead_us = 82
cached_write_overhead_us = 1010
read_after_write_us = -44.94
write_after_write_us = -238.03
cached_read_after_write_us = 514
cached_write_after_write_us = -80.9
completion_us = 0
write_completion_us = 0
queue_depth = 1

# Bus
bus_mb_per_s = 3.820895
write_bus_mb_per_s = 0
read_fill_percent = 0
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
trace_idle_before = off

[zones]
     blocks track_blocks first_cylinder group_spares track_skew_turns cylinder_skew_turns
    1032496          186              0           88         0.198925             0.27957
    1114248          185           1129           88              0.2            0.281081
     355096          177           2354           88          0.19774            0.276836
     280672          170           2763           88              0.2            0.276471
     230496          163           3100           88         0.196319            0.282209
     240344          157           3389           88         0.197452            0.280255
     226304          148           3702           88         0.195946            0.277027
     215384          141           4015           88         0.198582            0.276596
     190176          135           4328           88              0.2            0.281481
     191984          126           4617           88         0.198413            0.277778
      32800          119           4930           88         0.193277            0.277311

[cylinder_seek]
distance_cylinders seek_us
          1 1943                 2 1956                 3 1933                 4 2175
          5 2176                 6 2334                 7 2344                 8 2326
          9 2328                10 2351                12 2358                14 2549
         16 2534                18 2549                20 2548                25 2556
         30 3549                35 3721                40 3743                45 3754
         50 3768                60 3939                70 4141                80 4138
         90 4140               100 4158               125 4514               150 4729
        175 4929               200 5307               225 5342               250 5485
        275 5533               300 5523               325 5524               350 5526
        375 5717               400 5711               425 5901               450 5758
        475 5943               500 6137               600 6333               700 6730
        800 7322               900 7915              1000 8114              1100 8507
       1200 8702              1300 8727              1400 8858              1500 9117
       1600 9461              1700 9479              1800 9888              1900 10086
       2000 10092             2100 10487             2200 10851             2300 10884
       2400 11270             2500 11284             2600 11658             2700 11873
       2800 12053             2900 12244             3000 12471             3100 12640
       3200 12845             3300 13025             3400 13268             3500 13447
       3600 13625             3700 14006             3800 14215             3900 14215
       4000 14615             4100 14794             4200 15002             4300 15231
       4400 15405             4500 15623             4600 15831             4700 16031
       4800 16193             4900 16419             4986 16679
