c preflow solution, format version 1
s 5.5
f 1 2 5
f 2 3 5
f 1 3 0.5
