vesper_profile = 1
name = atlas3
title = Quantum Atlas III
origin = fitted
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan

# Both models
block_bytes = 512
blocks = 17783250
rpm = 7199.424

# The average model
overhead_us = 464

# The detailed model: mechanism
heads = 10
group_cylinders = 0
serpentine = off
head_switch_us = 1816
write_settle_us = 985
zero_latency = off

# Commands
read_overhead_us = 0
write_overhead_us = 478.28
cached_read_overhead_us = 4154
cached_write_overhead_us = 420
read_after_write_us = -81
write_after_write_us = 21.92
cached_read_after_write_us = -2078
cached_write_after_write_us = -24
completion_us = 1
write_completion_us = 0
queue_depth = 1

# Bus
bus_mb_per_s = 5.602
write_bus_mb_per_s = 4.867
read_fill_percent = 27.2
write_fill_percent = 0

# Cache
cache = off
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
trace_idle_before = on

[zones]
     blocks track_blocks first_cylinder start_turns track_skew_turns cylinder_skew_turns
    1448956          256              0    0.992123         0.295374            0.341638
    3044135          252            616    0.987455         0.295689            0.338807
    3724795          240           1824    0.993535         0.295833              0.3375
    1827834          238           3376    0.992323         0.295487            0.340614
    2365433          224           4144     0.98902         0.296382            0.332566
    1614078          208           5200    0.985786         0.296067            0.335419
    1191678          196           5976    0.992953         0.295487            0.340614
    1383198          182           6584    0.990036         0.295487            0.340625
    1183143          168           7344    0.994026         0.295739            0.338353

[cylinder_seek]
distance_cylinders seek_us
          1 2015                 2 2083                 3 2083                 4 2118
          5 2266                 6 2360                 7 2403                 8 2453
          9 2464                10 2583                12 2583                14 2635
         16 2635                18 2694                20 2728                25 2750
         30 3096                35 3096                40 3144                45 3263
         50 3277                60 3347                70 3378                80 3389
         90 3466               100 3582               125 3683               150 3759
        175 3869               200 3927               225 4058               250 4138
        275 4190               300 4261               325 4475               350 4535
        375 4660               400 4721               425 4750               450 4870
        475 4870               500 4996               600 5184               700 5556
        800 5682               900 5948              1000 6209              1100 6457
       1200 6617              1300 6709              1400 6861              1500 6969
       1600 7058              1700 7106              1800 7202              1900 7330
       2000 7431              2100 7648              2200 7755              2300 7840
       2400 7983              2500 8048              2600 8247              2700 8380
       2800 8464              2900 8617              3000 8705              3100 8866
       3200 8943              3300 9095              3400 9239              3500 9392
       3600 9475              3700 9697              3800 9757              3900 9970
       4000 9970              4100 10161             4200 10251             4300 10392
       4400 10513             4500 10642             4600 10840             4700 10897
       4800 11010             4900 11095             5000 11310             5100 11371
       5200 11525             5300 11659             5400 11665             5500 11882
       5600 12055             5700 12235             5800 12402             5900 12488
       6000 12649             6100 12739             6200 12903             6300 13012
       6400 13167             6500 13334             6600 13494             6700 13598
       6800 13827             6900 13928             7000 14021             7100 14189
       7200 14344             7300 14451             7400 14634             7500 14791
       7600 14996             7700 15106             7800 15234             7900 15273
       7998 15496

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
