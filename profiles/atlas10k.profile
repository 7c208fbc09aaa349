vesper_profile = 1
name = atlas10k
title = Quantum Atlas 10K
origin = imported
credit = Parameters and measurements by the DiskSim and DIXtrac authors: Greg Ganger, John Bucy, Jiri Schindler and colleagues, Carnegie Mellon University and the University of Michigan

# Both models
block_bytes = 512
blocks = 17938986
rpm = 10025

# The average model
overhead_us = 0

# The detailed model: mechanism
heads = 6
group_cylinders = 0
serpentine = off
head_switch_us = 176
write_settle_us = 487
zero_latency = on

# Commands
read_overhead_us = 0
write_overhead_us = 344.92
cached_read_overhead_us = 184
cached_write_overhead_us = 186
read_after_write_us = 0
write_after_write_us = 151.81
cached_read_after_write_us = 0
cached_write_after_write_us = 3
completion_us = 0
write_completion_us = 0
queue_depth = 1

# Bus
bus_mb_per_s = 5.171717
write_bus_mb_per_s = 0
read_fill_percent = 0
write_fill_percent = 0

# Cache
cache = on
cache_segments = 10
segment_blocks = 374
read_ahead = on
read_ahead_blocks = 354
read_ahead_tracks = 2
read_ahead_on_hit = on
read_behind = on
cache_writes = on
write_back = on
write_segments = 1

# The rig that measured the drive
trace_idle_before = off

[zones]
     blocks track_blocks first_cylinder track_skew_turns cylinder_skew_turns
     867643          334              0         0.188623            0.338323
     833580          334            433         0.188623            0.338323
     833577          334            849         0.188623            0.338323
     824171          324           1265         0.194444            0.311728
     808620          324           1689         0.194444            0.311728
     808619          324           2105         0.194444            0.311728
     808620          324           2521         0.191358            0.311728
     824164          324           2937         0.188272            0.302469
     808617          324           3361         0.188272            0.302469
     808619          324           3777         0.188272            0.302469
     808619          324           4193         0.188272            0.302469
     778385          306           4609         0.189542            0.320261
     763687          306           5033         0.189542            0.320261
     753704          302           5449         0.188742            0.304636
     731255          293           5865         0.191126             0.31058
     732587          288           6281         0.190972            0.315972
     718776          288           6705         0.190972            0.305556
     698803          280           7121         0.192857            0.314286
     673854          270           7537         0.188889            0.322222
     666462          262           7953         0.194656            0.316794
     636414          255           8377         0.188235             0.32549
     613956          246           8793         0.191057            0.304878
     591492          237           9209         0.189873            0.316456
     544762          229           9625          0.19214            0.327511

[cylinder_seek]
distance_cylinders seek_us
          1 1245                 2 1157                 3 1163                 4 1378
          5 1355                 6 1437                 7 1494                 8 1645
          9 1506                10 1531                12 1515                14 1535
         16 1547                18 1576                20 1620                25 1628
         30 1698                35 1804                40 1929                45 2051
         50 1863                60 2313                70 1927                80 2420
         90 1970               100 2011               125 2083               150 2531
        175 2380               200 2651               225 2785               250 2858
        275 2843               300 2930               325 2992               350 2987
        375 3047               400 3146               425 3065               450 3159
        475 3298               500 3208               600 3097               700 3263
        800 3321               900 3516              1000 3820              1100 3892
       1200 3825              1300 3920              1400 5225              1500 4198
       1600 4513              1700 4305              1800 4426              1900 4802
       2000 4842              2100 4975              2200 5013              2300 5162
       2400 4891              2500 5224              2600 5395              2700 5158
       2800 5218              2900 5320              3000 5643              3100 5468
       3200 5465              3300 5630              3400 5664              3500 5703
       3600 5809              3700 5862              3800 6059              3900 6200
       4000 6226              4100 6313              4200 6415              4300 6255
       4400 6357              4500 6405              4600 6486              4700 9463
       4800 6714              4900 6816              5000 6814              5100 7239
       5200 7306              5300 7025              5400 7103              5500 7257
       5600 7221              5700 7332              5800 7377              5900 7443
       6000 7525              6100 7610              6200 7706              6300 7744
       6400 7806              6500 7892              6600 7992              6700 8079
       6800 8078              6900 8170              7000 8205              7100 8359
       7200 8686              7300 8778              7400 8539              7500 8551
       7600 8999              7700 8714              7800 9192              7900 8852
       8000 8951              8100 9058              8200 9117              8300 9137
       8400 9213              8500 9337              8600 9433              8700 9542
       8800 9494              8900 9650              9000 10114             9100 10092
       9200 9807              9300 9911              9400 10234             9500 10499
       9600 10160             9700 10664             9800 10694             9900 10854
      10000 10464            10021 10828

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
