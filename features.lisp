; Saved by Maquette. LOAD restores it in place of the present state.
(MAQUETTE-FORMAT 1)
(UNITS INCH)

(MAKE A (TRANSLATE X 10) (CUBE (LENGTH 2)))

(FEATURE WALL A FACE (11.2 0.7 0.2))

(FEATURE RIM A EDGE (10.3 -1 2.1))

(SET A.LENGTH 4)

(MAKE B (ATTACH A WALL) (CUBE))
