vesper_profile = 1
name = barracuda
title = Seagate Barracuda ST32171W
origin = fitted
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan

# Both models
block_bytes = 512
blocks = 4110000
rpm = 7229.44

# The average model
overhead_us = 1420

# The detailed model: mechanism
heads = 5
group_cylinders = 6
serpentine = off
head_switch_us = 1139
write_settle_us = 0
zero_latency = off
zero_latency_writes = off

# Commands
read_overhead_us = 806
write_overhead_us = 1053.63
cached_read_overhead_us = 391
cached_write_overhead_us = 1067
read_after_write_us = 136
write_after_write_us = -238.03
cached_read_after_write_us = -265
cached_write_after_write_us = -159
completion_us = 78
write_completion_us = 0
queue_depth = 1

# Bus
bus_mb_per_s = 4.477
write_bus_mb_per_s = 4.592
read_fill_percent = 14.3
read_burst_blocks = 2
write_fill_percent = 0

# Cache
cache = on
cache_segments = 1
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
    1032496          186              0           88    0.994341         0.192348             0.27811         0.897829
    1114248          185           1129           88    0.997538         0.191885            0.279794         0.852892
     355096          177           2354           88    0.564611         0.189991            0.287197         0.861531
     280672          170           2763           88    0.180124         0.191885            0.279794         0.853105
     230496          163           3100           88    0.665796         0.188461             0.29338         0.819709
     240344          157           3389           88    0.083261         0.191342            0.284234           0.7961
     226304          148           3702           88    0.707967         0.193138            0.275616         0.748429
     215384          141           4015           88    0.858598         0.190826            0.281294         0.728094
     190176          135           4328           88    0.522683         0.191123            0.283528         0.709583
     191984          126           4617           88    0.386666         0.191203            0.281675         0.669274
      32800          119           4930           88    0.712367         0.178815            0.318083         0.713947

[cylinder_seek]
distance_cylinders seek_us
          1 2217                 2 2217                 3 2217                 4 2406
          5 2406                 6 2540                 7 2540                 8 2540
          9 2540                10 2540                12 2540                14 2705
         16 2705                18 2705                20 2705                25 2705
         30 3585                35 3724                40 3724                45 3724
         50 3724                60 3812                70 4054                80 4100
         90 4141               100 4195               125 4635               150 4922
        175 5070               200 5361               225 5361               250 5387
        275 5387               300 5387               325 5387               350 5387
        375 5520               400 5567               425 5646               450 5826
        475 5904               500 6133               600 6448               700 6930
        800 7599               900 8263              1000 8349              1100 8548
       1200 8562              1300 8562              1400 8562              1500 8667
       1600 9075              1700 9155              1800 9623              1900 9878
       2000 9939              2100 10375             2200 10769             2300 10831
       2400 11244             2500 11285             2600 11686             2700 11927
       2800 12132             2900 12311             3000 12504             3100 12640
       3200 12813             3300 12961             3400 13173             3500 13322
       3600 13470             3700 13822             3800 14002             3900 14053
       4000 14515             4100 14755             4200 15023             4300 15310
       4400 15542             4500 15817             4600 16081             4700 16337
       4800 16553             4900 16833             4986 17139
