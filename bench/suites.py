"""The benchmarks' instances: public ones from the folder MWU_INSTANCES, or else generated ones."""

import os
from pathlib import Path

from program import Program

PUBLIC = {
    "cover": [
        *(f"orlib/{name}.txt" for name in ["scpnre1", "scpnrf1", "scpnrg1", "scpnrh1", "scpclr13"]),
        "orlib/rail507.txt",
        "orlib/rail516.txt",
        "mps/ex1010-pi.mps.gz",
        "mps/ramos3.mps",
        "graphs/pace2025/ds_exact_033.gr",
        "graphs/pace2025/ds_heuristic_052.gr.tar.xz",
    ],
    "pack": [f"mps/{name}.mps.gz" for name in ["cdc7-4-3-2", "cod105", "manna81", "sorrell8"]],
    "flow": [
        *(f"tntp/{n}_net.tntp" for n in ["Anaheim", "ChicagoSketch", "Barcelona", "Hessen-Asym"]),
        *(f"mcf/repetita/{n}.graph" for n in ["Cogentco", "rf1755_real_hard", "rf1239_real_hard"]),
        "mcf/planar/planar100",
        "mcf/planar/planar300",
        "mcf/grid/grid5",
    ],
    "mincost": [
        *(f"mcf/planar/planar{nodes}" for nodes in [80, 100, 300, 500]),
        *(f"mcf/grid/grid{number}" for number in [5, 7, 8, 10]),
    ],
    "maxcut": [f"gset/{name}.txt" for name in ["G1", "G14", "G22", "G32", "G55", "G70", "G81"]],
}
# The set-up of CSDP alone takes minutes on these, and over 12 GB on G81.
TOO_LARGE_FOR_PEERS = {"G70", "G81"}
GENERATED = {
    "cover": ["rows=500 columns=5000 per_column=40", "rows=2000 columns=50000 per_column=8"],
    "pack": [
        "rows=2000 columns=50000 per_column=8",
        "rows=1000 columns=20000 per_column=20 max_entry=20 capacity=200",
    ],
    "flow": ["nodes=100 demands=1000", "nodes=200 demands=3000"],
    "maxcut": ["vertices=800 degree=12", "vertices=1500 degree=4 weights=signs"],
    "mincost": ["nodes=100 demands=1000", "nodes=200 demands=3000"],
}
# The suites that are not just a plugin with its defaults.
VARIANTS = {"mincost": ["flow", "--set", "objective=mincost"]}


def list_files(program: Program, suite: str, folder: Path) -> list[Path]:
    if os.environ.get("MWU_INSTANCES"):
        return [Path(os.environ["MWU_INSTANCES"], name) for name in PUBLIC[suite]]
    plugin = VARIANTS.get(suite, [suite])[0]
    return [program.generate(plugin, recipe, folder) for recipe in GENERATED[suite]]


def name_instance(file: Path) -> str:
    return file.name.split(".")[0].removesuffix("_net").removesuffix("_real_hard")
