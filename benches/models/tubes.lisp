; 100 tubes that cross at odd angles. They are not convex, which leaves nothing but the general boolean.
(DEFINE (SCATTER N RATE) (* 20 (SIN (* N N RATE))))

(PUTPROPS TUBE STRUCTURE ((CYLINDER (LENGTH 25) (DIAMETER 3)) (HOLE (CYLINDER (LENGTH 25) (DIAMETER 2)))))

(MAKE TANGLE
  (REPEAT (N 1 100)
    (TRANSLATE (SCATTER N 1.71) (SCATTER N 2.33) (SCATTER N 3.17))
    (ROTATE Z (* 37.3 N))
    (ROTATE Y (* 53.9 N))
    (TUBE)))

(PRINT (VOLUME TANGLE))
