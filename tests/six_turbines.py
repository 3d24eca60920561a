"""A farm that is small enough to draw layouts for by hand. Its substation is in the west.

T4 T5 T6
T1 T2 T3
"""

from farms import frames, point_frame

T = {i + 1: (500 * (1 + i % 3), 600 * (i // 3)) for i in range(6)}
S = (0, 300)
FARM = point_frame(list(T.values()), "T"), point_frame([S], "S"), frames()[2]
