s Max Flow : 5.5
n 1
n 2
f 0 2 0.5
f 0 1 5
f 1 2 5
