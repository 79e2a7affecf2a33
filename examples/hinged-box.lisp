; A box whose lid turns on a pin. How far does it open, and how near a wall can it stand?
;
;   maquette examples/hinged-box.lisp -e '(EXPORT B "open.gif" (MOTION B.OPEN 0 150))'
(UNITS MM)

; A length of hinge along X, centred on the origin.
(PUTPROPS BARREL
  DIMENSIONS ((LENGTH 10) (DIAMETER 8))
  STRUCTURE ((ROTATE Y 90) (BY (CYLINDER (LENGTH LENGTH) (DIAMETER DIAMETER)) CENTER)))

(PUTPROPS HINGED-BOX
  DOC "A box with a lid on a pinned hinge."
  DIMENSIONS ((WIDTH (BETWEEN 50 200 80)) (DEPTH (BETWEEN 30 150 50)) (HEIGHT (BETWEEN 15 100 30))
              (OPEN (BETWEEN 0 150 60)) (WALL 2) (KNUCKLE 8) (PIN-SIZE 3) (PLAY .3)
              (HINGE-Y (+ (/ DEPTH 2) (/ KNUCKLE 2) PLAY)) (MATERIAL 'PLA))
  STRUCTURE ((PART TUB
               (BRICK (WIDTH WIDTH) (DEPTH DEPTH) (LENGTH HEIGHT))
               (HOLE (TRANSLATE Z WALL) (BRICK (WIDTH (- WIDTH WALL WALL)) (DEPTH (- DEPTH WALL WALL)) (LENGTH HEIGHT)))
               (TRANSLATE 0 HINGE-Y HEIGHT)
               (REPEAT (SIDE -1 1 2)
                 (TRANSLATE X (* SIDE (+ 15 PLAY)))
                 (HULL (BARREL (DIAMETER KNUCKLE))
                       (TRANSLATE 0 (- (/ DEPTH 2) HINGE-Y .5) -12) (BRICK (WIDTH 10) (DEPTH 1) (LENGTH 8))))
               (HOLE (BARREL (LENGTH 42) (DIAMETER PIN-SIZE))))
             (TRANSLATE 0 HINGE-Y HEIGHT)
             (PART PIN (BARREL (LENGTH 42) (DIAMETER PIN-SIZE) (MATERIAL 'STEEL)))
             (JOINT (ROTATE -X OPEN))
             (PART LID
               ((TRANSLATE Y (- HINGE-Y)) (BRICK (WIDTH WIDTH) (DEPTH DEPTH) (LENGTH WALL) (COLOR 'ORANGE)))
               ((TRANSLATE Y (- (/ KNUCKLE 2))) (BRICK (WIDTH 20) (DEPTH KNUCKLE) (LENGTH WALL) (COLOR 'ORANGE)))
               (BARREL (LENGTH 20) (DIAMETER KNUCKLE) (COLOR 'ORANGE))
               (HOLE (BARREL (LENGTH 20) (DIAMETER (+ PIN-SIZE PLAY)))))))

(PLACE B (HINGED-BOX))
(PRINT (FIRST-CLASH B.OPEN 60 -30))
(PRINT (FIRST-CLASH B.OPEN 60 330))

; With a wall 20 mm behind it.
(PLACE WALL (TRANSLATE Y 50) (BRICK (WIDTH 120) (DEPTH 10) (LENGTH 120) (COLOR 'WHITE)))
(PRINT (FIRST-CLASH B.OPEN 60 150))
(REMOVE WALL)
(PLACE B)
