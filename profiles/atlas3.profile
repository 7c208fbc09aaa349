vesper_profile = 1
name = atlas3
title = Quantum Atlas III
origin = imported
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan

# Both models
block_bytes = 512
blocks = 17783250
rpm = 7200

# The average model
overhead_us = 0

# The detailed model: mechanism
heads = 10
group_cylinders = 0
serpentine = off
head_switch_us = 999
write_settle_us = 0
zero_latency = off

# Commands
read_overhead_us = 0
write_overhead_us = 478.28
cached_read_overhead_us = 374
cached_write_overhead_us = 414
read_after_write_us = 0
write_after_write_us = 21.92
cached_read_after_write_us = -39
cached_write_after_write_us = -18
completion_us = 0
write_completion_us = 0
queue_depth = 1

# Bus
bus_mb_per_s = 4.830188
write_bus_mb_per_s = 0
read_fill_percent = 0
write_fill_percent = 0

# Cache
cache = on
cache_segments = 6
segment_blocks = 64
read_ahead = on
read_ahead_blocks = 64
read_ahead_tracks = 2
read_ahead_on_hit = on
read_behind = off
cache_writes = on
write_back = on
write_segments = 1

# The rig that measured the drive
trace_idle_before = off

[zones]
     blocks track_blocks first_cylinder track_skew_turns cylinder_skew_turns
    1448956          256              0         0.292969            0.335938
    3044135          252            616         0.293651            0.337302
    3724795          240           1824         0.295833              0.3375
    1827834          238           3376         0.294118            0.340336
    2365433          224           4144         0.290179            0.334821
    1614078          208           5200         0.293269            0.341346
    1191678          196           5976         0.290816            0.341837
    1383198          182           6584         0.291209            0.340659
    1183143          168           7344         0.291667            0.339286

[cylinder_seek]
distance_cylinders seek_us
          1 1663                 2 1757                 3 1774                 4 1824
          5 1985                 6 2089                 7 2142                 8 2200
          9 2219                10 2352                12 2346                14 2423
         16 2429                18 2503                20 2546                25 2589
         30 2954                35 2955                40 3155                45 3030
         50 3175                60 3255                70 3296                80 3315
         90 3400               100 3523               125 3640               150 3730
        175 3852               200 3922               225 4065               250 4156
        275 4218               300 4298               325 4521               350 4590
        375 4723               400 4792               425 4828               450 4955
        475 4957               500 5095               600 5255               700 5574
        800 5652               900 5874              1000 6094              1100 6304
       1200 6466              1300 6611              1400 6814              1500 6970
       1600 7105              1700 7197              1800 7336              1900 7504
       2000 7645              2100 8226              2200 7900              2300 8014
       2400 8091              2500 8283              2600 8474              2700 8600
       2800 8677              2900 8823              3000 8904              3100 9058
       3200 9129              3300 9274              3400 9412              3500 9559
       3600 9643              3700 9874              3800 9942              3900 10165
       4000 10163             4100 10370             4200 10468             4300 10616
       4400 10745             4500 10881             4600 11087             4700 11151
       4800 11271             4900 11363             5000 11585             5100 11653
       5200 11813             5300 11954             5400 11966             5500 12183
       5600 12336             5700 12497             5800 12644             5900 12711
       6000 12853             6100 12925             6200 13070             6300 13161
       6400 13298             6500 13447             6600 13589             6700 13675
       6800 13887             6900 13971             7000 14047             7100 14198
       7200 14336             7300 14427             7400 14593             7500 14734
       7600 15017             7700 14923             7800 15129             7900 15152
       7998 15360

[slips]
block unused_blocks
          0 128000
    1339274 3
    1855751 3
    2035706 3
    2040742 3
    2048297 3
    2055859 3
    2803740 3
    3019612 3
    4222912 3
    6406868 3
    8981603 3
    9092043 3
   11200305 3
   12333687 3
   14397297 2
   15776922 2
   16990492 2
