"""Times the release build beside other tools that work out the same answers.

    pip install manifold3d python-fcl sympy numpy    # and OpenSCAD, from the system's packages
    cargo build --release && python3 benches/peers.py [MODEL...]

Maquette and OpenSCAD are timed as whole processes, and the Python libraries once they are imported.
"""

import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import fcl
import numpy
import sympy
from manifold3d import Manifold, OpType

BENCHES = Path(__file__).resolve().parent
MAQUETTE = BENCHES.parent / "target/release/maquette"
RUNS = 5


def scatter(n: int, reach: float, *rates: float) -> list[float]:
    return [reach * math.sin(math.radians(n * n * rate)) for rate in rates]


def cylinder(length: float, diameter: float) -> Manifold:
    return Manifold.cylinder(length, diameter / 2, circular_segments=32)


def union(solids: list[Manifold]) -> Manifold:
    return Manifold.batch_boolean(solids, OpType.Add)


def plate() -> float:
    stations, punch = range(-145, 146, 10), cylinder(3, 6).translate((0, 0, -1.5))
    holes = union([punch.translate((x, y, 0)) for x in stations for y in stations])
    return (Manifold.cube((310, 310, 3), center=True) - holes).volume()


def rack() -> float:
    upright, level = cylinder(10, 4).translate((0, 0, -5)), cylinder(20, 3).translate((0, 0, -10)).rotate((90, 0, 0))
    holes = union([hole.translate((x, 0, 0)) for x in range(-40, 41, 10) for hole in (upright, level)])
    bars = [Manifold.cube((span, 20, 10), center=True) - holes for span in range(100, 105)]
    return union([bars[n % 5].translate((0, 0, 15 * n)) for n in range(1, 201)]).volume()


def struts() -> float:
    turned = {n: cylinder(25, 3).rotate((0, 53.9 * n, 37.3 * n)) for n in range(1, 201)}
    return union([rod.translate(scatter(n, 20, 1.7, 2.3, 3.1)) for n, rod in turned.items()]).volume()


def tubes() -> float:
    tube = cylinder(25, 3) - cylinder(25, 2)
    places = {n: scatter(n, 20, 1.71, 2.33, 3.17) for n in range(1, 101)}
    return union([tube.rotate((0, 53.9 * n, 37.3 * n)).translate(place) for n, place in places.items()]).volume()


def truss() -> float:
    rod = cylinder(25, 3).transform([[1, 0, math.tan(math.radians(40)), 0], [0, 1, 0, 0], [0, 0, 1, 0]])
    places = {n: (*scatter(n, 20, 1.71, 2.33), 0) for n in range(1, 201)}
    return union([rod.rotate((0, 0, 37.3 * n)).translate(place) for n, place in places.items()]).volume()


def clashes() -> float:
    box, objects = fcl.Box(6, 8, 10), []
    for n in range(1, 10001):
        bearing, lean = math.radians(37.3 * n), math.radians(53.9 * n)
        east, north, up, out = math.cos(bearing), math.sin(bearing), math.cos(lean), math.sin(lean)
        turn = numpy.array([[east * up, -north, east * out], [north * up, east, north * out], [-out, 0, up]])
        middle = 5 * turn[:, 2] + scatter(n, 300, 1.7013, 2.3171, 3.1337)
        objects.append(fcl.CollisionObject(box, fcl.Transform(turn, middle)))
    tree, count = fcl.DynamicAABBTreeCollisionManager(), 0

    def test(one: fcl.CollisionObject, other: fcl.CollisionObject, _: None) -> bool:
        nonlocal count
        count += fcl.collide(one, other) > 0
        return False

    tree.registerObjects(objects)
    tree.setup()
    tree.collide(None, test)
    return count


def tree() -> float:
    model = """
    module branch(length) {
      gap = sqrt(length);
      forks = floor((length - 1) / gap);
      cylinder(d = 0.1, h = length);
      for (fork = [1:1:forks], bearing = [180, 360])
        translate([0, 0, fork * gap]) rotate([0, 60 - 60 / (forks + 2), bearing]) branch((length - fork * gap) / 2);
    }
    branch(500);"""
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "tree.scad"), Path(folder, "tree.csg")
        source.write_text(model)
        subprocess.run(["openscad", "-o", result.name, source.name], cwd=folder, check=True, capture_output=True)
        return result.read_text().count("cylinder(")


def arm() -> float:
    sympy.core.cache.clear_cache()
    angles, tool = sympy.symbols("base shoulder elbow pitch yaw roll"), sympy.zeros(3, 1)
    rises, reaches = ["89.159", 0, 0, "109.15", "94.65", "82.3"], [0, -425, "-392.25", 0, 0, 0]
    for angle, rise, reach, quarters in reversed(list(zip(angles, rises, reaches, [1, 0, 0, 1, -1, 0]))):
        step = sympy.Matrix([sympy.Rational(reach), 0, sympy.Rational(rise)])
        tool = sympy.rot_ccw_axis3(angle) * (step + sympy.rot_ccw_axis1(quarters * sympy.pi / 2) * tool)
    return float(tool.applyfunc(sympy.trigsimp)[0].subs(dict.fromkeys(angles, 0)))


PEERS = {plate: "Manifold", rack: "Manifold", struts: "Manifold", truss: "Manifold", tubes: "Manifold",
         clashes: "FCL", tree: "OpenSCAD", arm: "SymPy"}


def median_time(work: Callable[[], float]) -> tuple[float, float]:
    """Seconds, and the answer."""
    runs = []
    for _ in range(RUNS):
        began, answer = time.perf_counter(), work()
        runs.append(time.perf_counter() - began)
    return statistics.median(runs), answer


def main() -> None:
    for peer, name in PEERS.items():
        model = peer.__name__
        if sys.argv[1:] and model not in sys.argv[1:]:
            continue
        command = [MAQUETTE, "--json", BENCHES / f"models/{model}.lisp"]
        (ours, found), (theirs, expected) = median_time(lambda: float(subprocess.check_output(command))), median_time(peer)
        if not math.isclose(found, expected, rel_tol=1e-6):
            sys.exit(f"{model}: Maquette answers {found}, but {name} {expected}")
        print(f"{model:8} {ours:7.3f} s   {name:8} {theirs:7.3f} s   ratio {ours / theirs:.3f}")


if __name__ == "__main__":
    main()
