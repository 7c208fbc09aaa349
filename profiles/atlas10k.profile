vesper_profile = 1
name = atlas10k
title = Quantum Atlas 10K
origin = fitted
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan

# Both models
block_bytes = 512
blocks = 17938986
rpm = 9999.656

# The average model
overhead_us = 473

# The detailed model: mechanism
heads = 6
group_cylinders = 0
serpentine = off
head_switch_us = 505
write_settle_us = 487
zero_latency = on
zero_latency_writes = on

# Commands
read_overhead_us = 1
write_overhead_us = 344.92
cached_read_overhead_us = 180
cached_write_overhead_us = 257
read_after_write_us = 0
write_after_write_us = 151.81
cached_read_after_write_us = -76
cached_write_after_write_us = -6
completion_us = 0
write_completion_us = 0
queue_depth = 1

# Bus
bus_mb_per_s = 5.006
write_bus_mb_per_s = 4.983
read_fill_percent = 0
read_burst_blocks = 0
write_fill_percent = 0

# Cache
cache = on
cache_segments = 10
segment_blocks = 512
read_ahead = on
read_ahead_blocks = 192
read_ahead_tracks = 1
read_ahead_on_hit = on
read_behind = on
cache_writes = on
write_back = on
write_segments = 1

# The rig that measured the drive
trace_idle_before = on

[zones]
     blocks track_blocks first_cylinder start_turns track_skew_turns cylinder_skew_turns
     867643          334              0    0.998073         0.194242            0.306572
     833580          334            433    0.995604         0.194422            0.305666
     833577          334            849    0.990262         0.195893            0.298349
     824171          324           1265    0.999538         0.193859            0.308484
     808620          324           1689    0.998138         0.194263            0.306455
     808619          324           2105    0.001592         0.193822            0.308666
     808620          324           2521    0.996368         0.194279            0.306384
     824164          324           2937    0.999999         0.193663            0.309476
     808617          324           3361    0.994211         0.194279            0.306407
     808619          324           3777    0.996335         0.194452            0.305519
     808619          324           4193    0.999268         0.193836            0.308597
     778385          306           4609    0.996766         0.194279            0.306384
     763687          306           5033    0.999271          0.19513            0.302147
     753704          302           5449    0.993469          0.19471            0.304247
     731255          293           5865    0.996771         0.194279            0.306381
     732587          288           6281    0.994121          0.19471            0.304236
     718776          288           6705     0.99792         0.194537            0.305088
     698803          280           7121    0.984912         0.198283            0.286411
     673854          270           7537    0.997327           0.1942            0.306785
     666462          262           7953    0.995583         0.194228            0.306646
     636414          255           8377     0.99502         0.193224            0.311677
     613956          246           8793    0.998179         0.193427            0.310641
     591492          237           9209    0.995949         0.194228             0.30664
     544762          229           9625    0.996828         0.194804             0.30375

[cylinder_seek]
distance_cylinders seek_us
          1 999                  2 1018                 3 1171                 4 1338
          5 1409                 6 1509                 7 1604                 8 1650
          9 1690                10 1735                12 1792                14 1839
         16 1894                18 1962                20 2042                25 2099
         30 2129                35 2200                40 2227                45 2261
         50 2261                60 2261                70 2261                80 2261
         90 2261               100 2261               125 2432               150 2432
        175 2522               200 2616               225 2727               250 2762
        275 2762               300 2839               325 2940               350 2987
        375 3081               400 3137               425 3255               450 3290
        475 3336               500 3418               600 3593               700 3593
        800 3593               900 3679              1000 3931              1100 3931
       1200 3933              1300 3942              1400 4202              1500 4291
       1600 4396              1700 4467              1800 4467              1900 4755
       2000 4818              2100 4888              2200 4993              2300 5051
       2400 5216              2500 5239              2600 5314              2700 5338
       2800 5449              2900 5509              3000 5564              3100 5564
       3200 5699              3300 5699              3400 5705              3500 5731
       3600 5823              3700 5863              3800 6047              3900 6176
       4000 6189              4100 6208              4200 6259              4300 6296
       4400 6337              4500 6341              4600 6405              4700 6627
       4800 6720              4900 6720              5000 6919              5100 6919
       5200 6985              5300 7097              5400 7109              5500 7121
       5600 7121              5700 7189              5800 7241              5900 7313
       6000 7402              6100 7493              6200 7596              6300 7640
       6400 7708              6500 7800              6600 7906              6700 7998
       6800 8005              6900 8102              7000 8143              7100 8303
       7200 8489              7300 8506              7400 8647              7500 8680
       7600 8750              7700 8830              7800 8936              7900 8991
       8000 9057              8100 9123              8200 9130              8300 9156
       8400 9239              8500 9370              8600 9472              8700 9540
       8800 9594              8900 9708              9000 9872              9100 9982
       9200 10169             9300 10197             9400 10250             9500 10330
       9600 10601             9700 10607             9800 10778             9900 10814
      10000 10954            10021 10955

[slips]
block unused_blocks
     420530 4
    6401431 4
    6409491 4
    9936443 4
    9943536 4
   11242328 4
   11249538 4
   12537913 3
   12539791 3
   12543371 3
   12544785 3
   13720197 3
