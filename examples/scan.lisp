; A range finder looks at a screwdriver from one side, and FIT finds its pose and size again.
; To fit a real scan, put its file name in place of CLOUD.

(MAKE ACTUAL (TRANSLATE 12 -7 30) (ROTATE Z 115) (ROTATE Y -38) (ROTATE X 71)
  (SCREWDRIVER (LENGTH 14) (HANDLE-LENGTH 4.8)))

(DEFINE CLOUD (SCAN ACTUAL (POINTS 3000) (NOISE .01) (OUTLIERS .15) (FROM (60 20 50))))

; It starts from the usual screwdriver, 10 inches long.
(DEFINE FOUND (FIT (SCREWDRIVER) CLOUD LENGTH HANDLE-LENGTH))
(PRINT FOUND)

(MAKE RECOVERED (SCREWDRIVER (LENGTH (GET FOUND 'LENGTH)) (HANDLE-LENGTH (GET FOUND 'HANDLE-LENGTH))))
