; A case for a Raspberry Pi 4, with the board as a body so that the fit can be checked. Connector sizes are typical.
; Try: maquette examples/board-case.lisp -e "(CLASHES IT)" -e "(CLEARANCE IT.BOARD IT.LID)"
;      maquette examples/board-case.lisp -e '(EXPORT IT.TRAY "tray.stl")' -e '(EXPORT IT.LID "lid.stl")'
(UNITS MM)

; The origin is under the middle of the board. A row is a connector's middle from the board's corner, then its size.
(DEFINE FRONT-PORTS '((11.2 2.5 9 7.5 3.2) (26 2.5 7 7.5 3) (39.5 2.5 7 7.5 3) (54 5 7 15 6))) ; power, HDMI, audio
(DEFINE END-PORTS '((79 9 17.5 14.5 16) (79 27 17.5 14.5 16) (77 45.75 21.5 16 13.5)))         ; USB, Ethernet

; The connectors of a table, grown all round by GROW, and drawn out along X and Y to make openings.
(PUTPROPS PORTS
  DIMENSIONS ((TABLE) (GROW 0) (OUT-X 0) (OUT-Y 0))
  STRUCTURE ((REPEAT (ROW TABLE)
               (TRANSLATE (+ (NTH ROW 1) -42.5 (/ OUT-X 2)) (- (NTH ROW 2) 28 (/ OUT-Y 2)) (- 1.6 GROW))
               (BRICK (WIDTH (+ (NTH ROW 3) GROW GROW OUT-X))
                      (DEPTH (+ (NTH ROW 4) GROW GROW OUT-Y))
                      (HEIGHT (+ (NTH ROW 5) GROW GROW))))))

; At each of the board's four mounting holes.
(PUTPROPS POSTS
  DIMENSIONS ((LENGTH) (DIAMETER))
  STRUCTURE ((REPEAT (I -39 19 58)
               (REPEAT (J -24.5 24.5 49)
                 (TRANSLATE I J 0)
                 (CYLINDER (LENGTH LENGTH) (DIAMETER DIAMETER))))))

(PUTPROPS PI-4
  DIMENSIONS ((COLOR 'GREEN))
  STRUCTURE ((LAMINUM (PROFILE (ROUNDED 3 (RECTANGLE 85 56))) (LENGTH 1.6))
             (HOLE (POSTS (LENGTH 1.6) (DIAMETER 2.7)))
             (PORTS (TABLE FRONT-PORTS) (COLOR 'GREY))
             (PORTS (TABLE END-PORTS) (COLOR 'GREY))
             ((TRANSLATE -10 24.5 1.6) (PART HEADER (BRICK (WIDTH 51) (DEPTH 5) (HEIGHT 8.5) (COLOR 'BLACK))))
             (TRANSLATE -37.5 0 -1.4) (PART CARD (BRICK (WIDTH 15) (DEPTH 11) (HEIGHT 1.4) (COLOR 'BLACK)))))

(PUTPROPS TRAY
  STRUCTURE ((LAMINUM (PROFILE (OFFSET WALL INSIDE)) (LENGTH HEIGHT))
             (TRANSLATE Z WALL)
             (HOLE (LAMINUM (PROFILE INSIDE) (LENGTH HEIGHT)))
             ; The openings are cut before the standoffs are placed, and so leave them whole.
             (HOLE (TRANSLATE Z STANDOFF)
                   (PORTS (TABLE FRONT-PORTS) (GROW (+ PLAY 1.5)) (OUT-Y (+ GAP WALL)))
                   (PORTS (TABLE END-PORTS) (GROW PLAY) (OUT-X (+ GAP WALL)))
                   (TRANSLATE -42.5 0 -2.5) (BRICK (WIDTH (* 2 (+ GAP WALL))) (DEPTH 14) (HEIGHT 3)))
             (POSTS (LENGTH STANDOFF) (DIAMETER 6))
             (HOLE (POSTS (LENGTH STANDOFF) (DIAMETER 2.2)))))

; Its lip hangs below the origin, inside the tray.
(PUTPROPS LID
  STRUCTURE ((LAMINUM (PROFILE (OFFSET WALL INSIDE)) (LENGTH WALL))
             (REPEAT (I 1 VENTS)
               (TRANSLATE X (- (* 5 (- I (/ (+ VENTS 1) 2))) 8))
               (HOLE (LAMINUM (PROFILE (ROUNDED 1 (RECTANGLE 2 34))) (LENGTH WALL))))
             (TRANSLATE Z (- LIP))
             (LAMINUM (PROFILE (CUT (OFFSET (- FIT) INSIDE) (OFFSET (- 0 FIT 1.2) INSIDE))) (LENGTH LIP))))

(PUTPROPS BOARD-CASE
  DOC "A Raspberry Pi 4 in a tray, under a vented lid."
  DIMENSIONS ((WALL (BETWEEN 1.2 3 2))
              (STANDOFF (BETWEEN 3 8 4))
              (HEADROOM (BETWEEN 20 35 21)) ; from the top of the board to the lid
              (GAP (BETWEEN 2.8 5 3))       ; round the board, so that it drops in with its connectors
              (PLAY .5)                     ; round a connector
              (FIT .2)                      ; round the lid's lip
              (LIP 3) (VENTS 10)
              (HEIGHT (+ WALL STANDOFF 1.6 HEADROOM))
              (INSIDE (OFFSET GAP (ROUNDED 3 (RECTANGLE 85 56))))
              (MATERIAL 'PETG))
  PARTS ((TRAY (TRAY)) (BOARD (PI-4)) (LID (LID (COLOR 'ORANGE))))
  STRUCTURE (TRAY ((TRANSLATE Z (+ WALL STANDOFF)) BOARD) (TRANSLATE Z HEIGHT) LID)
  REQUIRE ((NOT (CLASHES TRAY BOARD LID))
           (>= (CLEARANCE BOARD LID) PLAY)))

(MAKE PI-CASE (BOARD-CASE))
