import os
import shutil

import pytest
from hypothesis import settings
from support.commands import copy_of_checkout, shell

import replicate

# Nothing may look for an address outside this machine.
os.environ.update(
    DVC_NO_ANALYTICS="1",
    DVC_TEST="1",  # also stops the update check
    AWS_ACCESS_KEY_ID="testing",
    AWS_SECRET_ACCESS_KEY="testing",
    AWS_DEFAULT_REGION="us-east-1",
    AWS_EC2_METADATA_DISABLED="true",
    AWS_ENDPOINT_URL="http://127.0.0.1:9",
    OPENBLAS_NUM_THREADS="1",
    GIT_AUTHOR_NAME="test",
    GIT_AUTHOR_EMAIL="test@example.invalid",
    GIT_COMMITTER_NAME="test",
    GIT_COMMITTER_EMAIL="test@example.invalid",
)
for setting in ("BACKEND", "WORKERS", "SCHEDULER", "OVERLAY"):
    os.environ.pop(f"REPLICATE_{setting}", None)

settings.register_profile("quick", derandomize=True, max_examples=30, deadline=None, database=None)
settings.load_profile("quick")


def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("short_run"):
            item.add_marker(pytest.mark.filterwarnings("ignore::replicate.ReplicateWarning"))


@pytest.fixture(scope="session", autouse=True)
def _private_dvc_state(tmp_path_factory):
    for name in ("DVC_SITE_CACHE_DIR", "DVC_GLOBAL_CONFIG_DIR"):
        os.environ[name] = str(tmp_path_factory.mktemp("dvc"))


@pytest.fixture(scope="session")
def small_run(tmp_path_factory):
    path = tmp_path_factory.mktemp("run") / "run.h5"
    replicate.simulate(0.3, 0.5, particles=64, realisations=4, large_levels=0, keep=64, out=path)
    return path


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """A clone in which every figure and table has been deleted and made again."""
    clone = copy_of_checkout(tmp_path_factory.mktemp("built"))
    for folder in ("figures", "tables"):
        shutil.rmtree(clone / folder)
    shell("replicate", "build", cwd=clone)
    return clone


@pytest.fixture
def clone(tmp_path):
    return copy_of_checkout(tmp_path)
