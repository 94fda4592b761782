NAME          blanks
ROWS
 N  the cost
 G  row 1
COLUMNS
    x 1       the cost  2.0            row 1     3.0
RHS
              row 1     4.0
BOUNDS
 UP bound     x 1       5.0
ENDATA
