; A pose and two dimensions, from 10,000 noisy points of one side, a fifth of them strays.
(MAKE S (TRANSLATE 5 -3 20) (ROTATE Z 115) (ROTATE Y -38) (SCREWDRIVER (LENGTH 16) (HANDLE-LENGTH 5.5)))
(PRINT (FIT (SCREWDRIVER) (SCAN S (POINTS 10000) (NOISE .01) (OUTLIERS .2) (FROM (60 20 50))) LENGTH HANDLE-LENGTH))
