"""A small DVC project with this one's simulation stage."""

import shutil

import yaml

from replicate.pipeline.dvc_files import stages_text
from replicate.runs.parameters import NUMERICS_VERSION
from support.commands import ROOT, commit_all

CHEAP = {"realisations": 2, "large_levels": 0, "levels": 1, "t_max": 4}


def write_params(root, runs):
    (root / "params.yaml").write_text(
        yaml.safe_dump({"numerics_version": NUMERICS_VERSION, "shared": CHEAP, "runs": runs})
    )


def make_project(root, runs):
    pipeline = yaml.safe_load(stages_text("default"))
    pipeline["stages"] = {"simulate": pipeline["stages"]["simulate"]}
    (root / "dvc.yaml").write_text(yaml.safe_dump(pipeline))
    write_params(root, runs)
    (root / ".dvc").mkdir()
    for name in (".dvc/config", ".dvc/.gitignore", ".gitignore"):
        shutil.copy(ROOT / name, root / name)
    commit_all(root)
    return root
