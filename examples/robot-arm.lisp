; A six-axis arm carries a part from one side of a wall to the other.
; The joint offsets are those that Universal Robots publishes for the UR5; the shapes are plain stand-ins.
;
;   maquette examples/robot-arm.lisp -e '(EXPORT WORLD "carry.gif" (MOTION CARRY))' -e '(EXPORT ARM "arm.urdf")'
(UNITS MM)

; A drum along Z, from one height to another.
(PUTPROPS DRUM
  DIMENSIONS ((FROM 0) (TO 100) (DIAMETER 100) (COLOR "#5b9bd0"))
  KIND PART
  STRUCTURE ((TRANSLATE Z FROM) (CYLINDER (LENGTH (- TO FROM)) (DIAMETER DIAMETER))))

; A tube along -X, with a drum at each end.
(PUTPROPS LIMB
  DIMENSIONS ((REACH 400) (FROM 0) (TO 100) (DIAMETER 100))
  KIND PART
  STRUCTURE ((REPEAT (END 0 1) (TRANSLATE X (* END (- REACH))) (DRUM (FROM FROM) (TO TO) (DIAMETER DIAMETER)))
             (TRANSLATE Z (/ (+ FROM TO) 2)) (ROTATE Y -90)
             (CYLINDER (LENGTH REACH) (DIAMETER (* .7 DIAMETER)))))

(PUTPROPS SIX-AXIS-ARM
  DOC "An arm with six turning joints."
  DIMENSIONS ((Q1 (BETWEEN -180 180 0)) (Q2 (BETWEEN -180 0 -90)) (Q3 (BETWEEN -160 160 90))
              (Q4 (BETWEEN -270 90 -90)) (Q5 (BETWEEN -180 180 -90)) (Q6 (BETWEEN -180 180 0))
              (MATERIAL 'ALUMINIUM) (FACETS 24))
  STRUCTURE ((PART FOOT (DRUM (TO 25) (DIAMETER 150)))
             (JOINT (ROTATE Z Q1)) (PART SHOULDER (DRUM (FROM 25) (TO 155) (DIAMETER 120)))
             (TRANSLATE Z 89.159) (ROTATE X 90)
             (JOINT (ROTATE Z Q2)) (PART UPPER-ARM (LIMB (REACH 425) (FROM 60) (TO 190) (DIAMETER 115)))
             (TRANSLATE X -425)
             (JOINT (ROTATE Z Q3)) (PART FOREARM (LIMB (REACH 392.25) (FROM -25) (TO 60) (DIAMETER 85)))
             (TRANSLATE X -392.25)
             (JOINT (ROTATE Z Q4)) (PART WRIST (DRUM (FROM 60) (TO 150) (DIAMETER 75)))
             (TRANSLATE Z 109.15) (ROTATE X 90)
             (JOINT (ROTATE Z Q5)) (PART KNUCKLE (DRUM (FROM 40) (TO 135) (DIAMETER 75)))
             (TRANSLATE Z 94.65) (ROTATE X -90)
             (JOINT (ROTATE Z Q6)) (PART FLANGE (DRUM (FROM 40) (TO 82.3) (DIAMETER 63) (COLOR 'GREY))))
  ATTACHMENTPOINTS ((TOOL (ATTACH FLANGE BASE) (TRANSLATE Z 82.3))))

(PLACE FLOOR (TRANSLATE -250 0 -20) (BRICK (WIDTH 1200) (DEPTH 1400) (LENGTH 20) (COLOR 'SILVER)))
(PLACE WALL (TRANSLATE X -560) (BRICK (WIDTH 520) (DEPTH 30) (LENGTH 420) (COLOR "#c9a27a")))
(PLACE LOAD (TRANSLATE -400 450 0) (CUBE (LENGTH 80) (COLOR 'ORANGE)))
(PLACE ARM (SIX-AXIS-ARM (Q1 -60)))

; Inverse kinematics: the tool on top of the load, pointing down.
(ADJUST (ARM.Q1 ARM.Q2 ARM.Q3 ARM.Q4)
        (= (POSITION ARM TOOL) (POSITION LOAD TOP))
        (= (+ ARM.Q2 ARM.Q3 ARM.Q4) -90))
(AFFIX LOAD ARM.FLANGE)

; Turning straight there would hit the wall, so plan a way round it.
(PRINT (FIRST-CLASH ARM.Q1 ARM.Q1 (+ ARM.Q1 100)))
(DEFINE CARRY (PLAN (ARM.Q1 (+ ARM.Q1 100)) (ARM.Q2 ARM.Q2) (ARM.Q3 ARM.Q3) (ARM.Q4 ARM.Q4) (ARM.Q5 ARM.Q5) (ARM.Q6 ARM.Q6)))
(PRINT (GET CARRY 'POINTS))
