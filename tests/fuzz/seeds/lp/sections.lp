\ Every section
Minimize
 cost: 2 x[a-b] + 1.5e0y + z
\* constant term = 5 *\
Subject To
 need: 3 x[a-b] + y
  + 2 * z >= 4
 -inf <= - y - 1 <= -2
 empty: >= -1e30
Lazy Constraints
 y + z => 1
Bounds
 0 <= x[a-b] <= 3
 y <= +infinity
 z free
Generals
 y
Binaries
 z
Semi-Continuous
 x[a-b]
SOS
End
