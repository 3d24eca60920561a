"""Arrays, geometry, compiling, threads and HiGHS. Nothing here knows of a wind farm."""
