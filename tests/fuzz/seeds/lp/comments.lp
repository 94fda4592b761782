Minimize /* the cost,
 in euros */
 x + /* and */ 2 y
Subject To
 x + y >= 1
Lazy Constraints 2
 x >= 0.5
End
