vesper_profile = 1
name = nearline-8tb
title = 8 TB nearline SATA
origin = datasheet
credit = Ultrastar 7K8 data sheet and measured rates, from the README of github.com/lumir-sliva/ublk-disksim (CC BY 4.0)
assumed = zero_latency, zero_latency_writes, zones, cylinder_seek, heads, head_switch_us, write_settle_us, overhead_us, read_overhead_us, write_overhead_us, cached_read_overhead_us, cached_write_overhead_us, cache, cache_segments, segment_blocks, read_ahead_blocks, write_back

# Both models
block_bytes = 512
blocks = 15625000000
rpm = 7200

# The average model
overhead_us = 100

# The detailed model: mechanism
heads = 4
group_cylinders = 0
serpentine = off
head_switch_us = 500
write_settle_us = 0
zero_latency = off
zero_latency_writes = off

# Commands
read_overhead_us = 100
write_overhead_us = 100
cached_read_overhead_us = 100
cached_write_overhead_us = 100
read_after_write_us = 0
write_after_write_us = 0
cached_read_after_write_us = 0
cached_write_after_write_us = 0
completion_us = 0
write_completion_us = 0
queue_depth = 32

# Bus
bus_mb_per_s = 600
write_bus_mb_per_s = 0
read_fill_percent = 0
read_burst_blocks = 0
write_fill_percent = 0

# Cache
cache = on
cache_segments = 16
segment_blocks = 9144
read_ahead = on
read_ahead_blocks = 4572
read_ahead_tracks = 0
read_ahead_on_hit = on
read_behind = off
cache_writes = off
write_back = on
write_segments = 0

# The rig that measured the drive
trace_idle_before = off

[zones]
     blocks track_blocks
 1316992032         4572
 1271479184         4414
 1226254392         4257
 1180741544         4099
 1135516752         3942
 1090003904         3784
 1044491056         3626
  999266264         3469
  953753416         3311
  908528624         3154
  863015776         2996
  817790984         2839
  772278136         2681
  726765288         2523
  681540496         2366
  636582152         2208

[cylinder_seek]
distance_cylinders seek_us
          1 500                 11 542                 89 624                300 729
        710 853               1387 994               2397 1149              3807 1318
       5682 1499              8091 1692             11099 1897             14772 2111
      19178 2336             24384 2570             30454 2813             37458 3066
      45460 3326             54527 3596             64727 3873             76125 4158
      88788 4450            102784 4750            118177 5057            135036 5371
     153427 5693            173415 6020            195068 6355            218453 6696
     243636 7043            270683 7397            299661 7757            330637 8123
     363678 8494            398849 8872            436218 9256            475851 9645
     517815 10039           562175 10440           609000 10846           658356 11268
     710308 11714           764924 12181           822270 12673           882413 13188
     945420 13728          1011356 14293          1080290 14883          1152286 15500
