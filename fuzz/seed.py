"""Writes the first corpus and the dictionary of each target. The argument is a `maquette` binary."""

import io
import re
import struct
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT / "fuzz/corpus"
ODD_NUMBERS = ["0", "-1", "1e-300", "1e300", "1e30", "1e-9", "4294967296", "nan", "inf"]


def read(pattern):
    return [path.read_text("utf-8") for path in sorted(ROOT.glob(pattern))]


def write(target, seeds, words):
    (CORPUS / target).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (CORPUS / target / f"seed-{number}").write_bytes(seed.encode() if isinstance(seed, str) else seed)
    (CORPUS / f"{target}.dict").write_text("".join(f'"{word}"\n' for word in sorted({*words, *ODD_NUMBERS})))


def quoted_words(pattern):
    return re.findall(r'"([A-Za-z][\w -]{0,20})"', "".join(read(pattern)), re.ASCII)


def typed(conversation):
    """What follows each prompt, less the forms that are meant to fail."""
    forms = []
    for exchange in re.split(r"^> ", conversation, flags=re.M)[1:]:
        form, *lines = exchange.splitlines()
        while lines and form.count("(") > form.count(")"):
            form += "\n" + lines.pop(0)
        if not any(line.startswith("! ") for line in lines):
            forms.append(form)
    return "\n".join(forms)


def written(form, extension):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([Path(sys.argv[1]).resolve(), "-e", form % f'"a.{extension}"'], cwd=folder, check=True)
        return Path(folder, f"a.{extension}").read_bytes()


def text_stl(binary):
    facet = "facet normal %g %g %g\nouter loop\n" + "vertex %g %g %g\n" * 3 + "endloop\nendfacet\n"
    facets = "".join(facet % numbers for numbers in struct.iter_unpack("<12f2x", binary[84:]))
    return f"solid a\n{facets}endsolid a\n".encode()


[manual] = read("docs/words.md")
conversations = re.findall(r"```text\n(.*?)```", manual, re.S) + "".join(read("tests/transcripts/*.txt")).split("=== ")
words = re.findall(r"[A-Z][A-Z-]+", manual + "".join(read("prototypes/*.lisp")))
write("source", read("examples/*.lisp") + [typed(text) for text in conversations], words + ["NIL", "(CUBE)"])

sentences, setting = [], ""
for line in read("tests/sentences.txt")[0].splitlines():
    if line.startswith("==="):
        setting = line[3:].strip()
    elif line and not line.startswith(";"):
        sentences.append(setting + "\n" + re.split(" => | ! ", line)[0])
write("english", sentences, quoted_words("src/english/**/*.rs"))

meshes = [b"v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 0 1\nf 4 3 2 1\nf 1/1 2/1 -1/1\nf 2 3 5\nf 3 4 5\nf 4 1 5\n\1"]
for shape in ["(CUBE)", "((CUBE (LENGTH 3)) (HOLE (TRANSLATE Z 1) (CUBE)))", "(STACK (CUBE) (CUBE (COLOR 'RED)))"]:
    stl, obj, three_mf = (written(f"(EXPORT {shape} %s)", extension) for extension in ["stl", "obj", "3mf"])
    meshes += [stl + b"\0", text_stl(stl) + b"\0", obj + b"\1", three_mf + b"\2"]
    meshes.append(zipfile.ZipFile(io.BytesIO(three_mf)).read("3D/3dmodel.model") + b"\2")
write("meshes", meshes, quoted_words("src/formats/read/**/*.rs"))

kinds = enumerate(["xyz", "csv", "ply"])
clouds = [written("(SCAN (CUBE) %s (POINTS 12))", extension) + bytes([choice]) for choice, extension in kinds]
header = "ply\nformat %s 1.0\nelement face 1\nproperty list uchar int corners\nelement vertex 12\n"
header += "property float x\nproperty float y\nproperty float z\nend_header\n"
clouds.append((header % "ascii" + "1 0\n" + "".join(f"{n % 2} {n % 3} {n}\n" for n in range(12)) + "\2").encode())
clouds.append((header % "binary_big_endian").encode() + struct.pack(">Bi36f", 1, 0, *range(36)) + b"\2")
write("clouds", clouds, quoted_words("src/formats/read/cloud/*.rs"))
