* Every section
NAME example
OBJSENSE
 MIN
OBJNAME cost
ROWS
 N cost
 N spare
 G need
 L turned
 E empty
COLUMNS
 m 'MARKER' 'INTORG'
 x cost 2 need 3
 m 'MARKER' 'INTEND'
 y cost 1 need 1
 y turned -1 $ a comment
 z need 1.5
RHS
 b need 4 turned -1
 b cost -5
RANGES
 r empty 2
BOUNDS
 UP b x 3
 LO b y 0.5
 PL b y
 BV b z
ENDATA
