\ A made-up joinery: what to build in a week, within its hours, its timber and its orders.
Maximize
 profit: 45 chair + 160 table + 70 shelf + 210 wardrobe + 24 stool + 130 desk + 85 bench
Subject To
 sawing: 0.5 chair + 1.5 table + shelf + 2.5 wardrobe + 0.25 stool + 1.5 desk + bench <= 70
 joining: 1.5 chair + 3 table + shelf + 5 wardrobe + 0.75 stool + 3.5 desk + 1.5 bench <= 150
 finishing: 0.75 chair + 2 table + 0.5 shelf + 2 wardrobe + 0.5 stool + 1.5 desk + bench <= 80
 oak: 4 chair + 22 table + 2 stool + 8 desk + 12 bench <= 520
 pine: 9 shelf + 30 wardrobe + stool + 10 desk <= 480
 hinges: 6 wardrobe + 2 desk <= 60
Bounds
 8 <= chair <= 40
 table <= 12
 shelf <= 25
 bench <= 10
End
