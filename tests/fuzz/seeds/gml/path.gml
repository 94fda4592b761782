Creator "a test"
graph [
  directed 0
  node [ id 0 label "ann" graphics [ x 1.0 ] ]
  node [ id 1 label "bob" ]
  node [ id 2 label "cy" ]
  edge [ source 0 target 1 weight 5 ]
  edge [ source 1 target 2 ]
]
