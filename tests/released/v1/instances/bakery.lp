\ Trays to bake in a day, with figures made up for this example.
Maximize
 profit: 30 loaves + 42 rolls + 55 cakes + 38 pies - 12 overtime - 2 flour
Subject To
 milling: 8 loaves + 6 rolls + 4 cakes + 5 pies - flour = 0
 oven: 1.2 loaves + 0.8 rolls + 1.5 cakes + pies <= 40
 hands: 0.5 loaves + 1.1 rolls + 2 cakes + 1.2 pies - overtime <= 32
 bread: loaves + rolls >= 15
 variety: cakes + pies - 0.25 loaves - 0.25 rolls >= 0
 counter: -4 <= rolls - loaves <= 6
Bounds
 overtime <= 8
 flour <= 260
End
