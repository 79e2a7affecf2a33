; A bracket for a NEMA 17 stepper motor. The motor slides up its slots to tighten a belt.
; Try: maquette examples/motor-mount.lisp -D TRAVEL=10 -e "(MASS IT)" -o mount.stl
(UNITS MM)

; A round-ended slot along Y, in which a pin of that DIAMETER can move by TRAVEL.
(PUTPROPS SLOT
  DIMENSIONS ((DIAMETER) (TRAVEL) (LENGTH))
  STRUCTURE ((HULL (REPEAT (END -1 1 2)
                     (TRANSLATE Y (* END TRAVEL 1/2))
                     (CYLINDER (LENGTH LENGTH) (DIAMETER DIAMETER))))))

; A plate that runs from the origin toward +Y, with its two far corners rounded.
(PUTPROPS LEAF
  DIMENSIONS ((SPAN))
  STRUCTURE ((HULL (BRICK (WIDTH WIDTH) (DEPTH 0) (HEIGHT THICKNESS))
                   (REPEAT (SIDE -1 1 2)
                     (TRANSLATE (* SIDE (- (/ WIDTH 2) CORNER)) (- SPAN CORNER) 0)
                     (CYLINDER (LENGTH THICKNESS) (RADIUS CORNER))))))

(PUTPROPS MOTOR-MOUNT
  DOC "A NEMA 17 bracket. Its wall stands behind y = 0, and the motor lies over its foot, toward +Y."
  DIMENSIONS ((THICKNESS (BETWEEN 3 6 4))
              (REACH (BETWEEN 40 70 50))
              (TRAVEL (BETWEEN 0 10 4))    ; of the motor
              (SHIFT (BETWEEN 0 20 16))    ; of the foot, on its two screws
              (FILLET (BETWEEN 1 4 3))
              (MOTOR 42.3) (PITCH 31) (BOSS 22) (RIB 4) (CORNER 5) (PLAY .5)
              (WIDTH (+ MOTOR (* 2 (+ PLAY RIB))))
              (SHAFT-HEIGHT (+ THICKNESS FILLET PLAY (/ (+ MOTOR TRAVEL) 2)))
              (HEIGHT (+ SHAFT-HEIGHT (/ (+ MOTOR TRAVEL) 2)))
              (MATERIAL 'PETG))
  PARTS ((FOOT (LEAF (SPAN REACH)))
         (WALL (LEAF (SPAN HEIGHT)))
         (GUSSET (LAMINUM (LENGTH RIB)
                          (PROFILE (POLYGON (0 0) ((- REACH CORNER) 0) (0 (- HEIGHT THICKNESS CORNER))))))
         (COVE (LAMINUM (LENGTH WIDTH)
                        (PROFILE (CUT (POLYGON (0 0) (FILLET 0) (0 FILLET))
                                      (SHIFT FILLET FILLET (CIRCLE (* 2 FILLET))))))))
  STRUCTURE (FOOT
             (REPEAT (SIDE -1 1 2)
               (TRANSLATE (* SIDE 10) (* .55 REACH) 0)
               (HOLE (SLOT (DIAMETER 5.5) (TRAVEL SHIFT) (LENGTH THICKNESS))))
             ; In the inside corner, where a profile's x runs along the foot and its y up the wall.
             ((TRANSLATE Z THICKNESS) (ROTATE Z) (ROTATE X)
              ((TRANSLATE Z (/ WIDTH -2)) COVE)
              (REPEAT (SIDE -1 1 2) (TRANSLATE Z (/ (- (* SIDE (- WIDTH RIB)) RIB) 2)) GUSSET))
             (ROTATE X) WALL
             (TRANSLATE Y SHAFT-HEIGHT)
             (HOLE (SLOT (DIAMETER (+ BOSS PLAY PLAY)) (TRAVEL TRAVEL) (LENGTH THICKNESS))
                   (REPEAT (I -1 1 2)
                     (REPEAT (J -1 1 2)
                       (TRANSLATE (* I PITCH 1/2) (* J PITCH 1/2) 0)
                       (SLOT (DIAMETER 3.4) (TRAVEL TRAVEL) (LENGTH THICKNESS))))))
  ATTACHMENTPOINTS ((MOTOR-FACE (TRANSLATE Z SHAFT-HEIGHT) (ROTATE X))))

(MAKE MOUNT (MOTOR-MOUNT))
