; 200 rods that stand on one floor and lean across each other, so that their ends are flush.
(DEFINE (SCATTER N RATE) (* 20 (SIN (* N N RATE))))

(MAKE TRUSS
  (REPEAT (N 1 200)
    (TRANSLATE (SCATTER N 1.71) (SCATTER N 2.33) 0)
    (ROTATE Z (* 37.3 N))
    (SKEW X 40)
    (CYLINDER (LENGTH 25) (DIAMETER 3))))

(PRINT (VOLUME TRUSS))
