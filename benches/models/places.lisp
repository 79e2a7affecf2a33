; 10,000 cubes, placed one command at a time, each tested against those that it touches.
(REPEAT (N 1 10000)
  (PLACE (NUMBERED CUBE N) (TRANSLATE (MOD N 100) (FLOOR (/ N 100)) 0) (CUBE)))

(PRINT (COUNT WORLD CUBE))
