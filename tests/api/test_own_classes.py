"""A run uses the user's own objects, and a file gives them back as they were or says why it cannot."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

import replicate
from replicate import BendOver, Isotropic, PowerLaw, ReplicateError
from replicate.fields.model import USERS_FIELDS
from replicate.turbulence.spectrum import SPECTRA, Spectrum

pytestmark = pytest.mark.short_run

TINY = {"particles": 4, "realisations": 2, "t_max": 10, "generator": "harmonic", "modes": 32}


@pytest.fixture(autouse=True)
def _forget_the_classes():
    spectra = dict(SPECTRA)
    yield
    SPECTRA.clear(), SPECTRA.update(spectra), USERS_FIELDS.clear()


def scaled_field(factor):
    class Scaled(Isotropic):
        def draw(self, usage, streams):
            waves = super().draw(usage, streams)
            return replace(waves, amplitudes=factor * waves.amplitudes)

    return Scaled


def spectrum_class(name, power=2, **attributes):
    """Each of `attributes` is its type and its default."""
    namespace = {"__annotations__": {key: kind for key, (kind, _) in attributes.items()}, "__module__": __name__}
    namespace |= {key: default for key, (_, default) in attributes.items()}
    namespace["density"] = lambda self, k: k**power / (1 + k * k) ** (power / 2 + 5 / 6)
    return dataclass(frozen=True)(type(name, (Spectrum,), namespace))


def test_a_subclass_draws_its_own_field_and_is_another_run(tmp_path):
    out = tmp_path / "run.h5"
    result = replicate.simulate(0.3, field=scaled_field(0)(0.5), out=out, **TINY)
    along = result.trajectories()["direction"][..., 2]
    np.testing.assert_allclose(along, np.broadcast_to(along[:, :1], along.shape), atol=1e-5)  # nothing scatters
    assert replicate.open_run(out).parameters["field_class"] == "Scaled"
    replicate.simulate(0.3, field=scaled_field(0)(0.5), out=out, progress=pytest.fail, **TINY)
    for field, cause in ((Isotropic(0.5), "field_class = Scaled, not None"), (scaled_field(1)(0.5), "changed since")):
        with pytest.raises(ReplicateError, match=cause):
            replicate.simulate(0.3, field=field, out=out, **TINY)
    USERS_FIELDS.clear()
    with pytest.raises(ReplicateError, match="'Scaled': define or import that class"):
        replicate.open_run(out)


def test_checkpoints_of_a_class_that_has_changed_are_not_resumed(tmp_path):
    def stop(done, total):
        if done > total / 2:
            raise KeyboardInterrupt

    run = TINY | {"out": tmp_path / "run.h5", "workers": 1}
    with pytest.raises(KeyboardInterrupt):
        replicate.simulate(0.3, field=scaled_field(0)(0.5), progress=stop, **run)
    with pytest.raises(ReplicateError, match="The field has changed"):
        replicate.simulate(0.3, field=scaled_field(1)(0.5), **run)
    again = replicate.simulate(0.3, field=scaled_field(1)(0.5), overwrite=True, **run)
    assert again.lambda_par == pytest.approx(replicate.simulate(0.3, 0.5, **TINY, t_limit=10).lambda_par)


def test_attributes_of_every_plain_type_come_back(tmp_path):
    attributes = {"edges": (tuple, (1, 2)), "cutoff": (float | None, 5.0), "low": (float | None, None), "by": (str, "")}
    values = {"edges": (1, (2.5, "x")), "cutoff": None, "low": 0.1, "by": "Me"}
    kind = spectrum_class("Banded", **attributes)
    made = replicate.simulate(0.3, 0.5, spectrum=kind(**values), out=tmp_path / "run.h5", **TINY)
    opened = replicate.open_run(tmp_path / "run.h5")
    assert values.items() <= opened.parameters.items() and opened.parameters == made.parameters
    replicate.simulate(**opened.parameters, out=tmp_path / "run.h5", progress=pytest.fail)


def test_neither_a_shared_name_nor_a_new_default_changes_a_stored_run(tmp_path):
    spectrum_class("First", cutoff=(float, 100.0))
    second = spectrum_class("Second", cutoff=(float, 10.0), q=(float, 2.0))
    for cutoff, q in ((100.0, 4.0), (10.0, 2.0)):
        replicate.simulate(0.3, 0.5, spectrum=second(cutoff, q), out=tmp_path / f"{cutoff}.h5", **TINY)
    redefined = spectrum_class("Second", cutoff=(float, 1.0), q=(float, 0.0), added=(int, 3))
    assert replicate.simulate(0.3, field=Isotropic(0.5, redefined(added=4)), **TINY).parameters["added"] == 4
    for cutoff, q in ((100.0, 4.0), (10.0, 2.0)):
        assert {"cutoff": cutoff, "q": q}.items() <= replicate.open_run(tmp_path / f"{cutoff}.h5").parameters.items()
    spectrum_class("Second", power=4, cutoff=(float, 1.0), q=(float, 0.0))
    with pytest.raises(ReplicateError, match="class that has been changed since"):
        replicate.open_run(tmp_path / "10.0.h5")


def test_a_class_cannot_take_the_place_of_one_of_ours():
    assert spectrum_class("BendOver").name == "own-bend-over" and SPECTRA["bend-over"] is BendOver


def own_constructor():
    class Weak(Isotropic):
        def __init__(self, factor):
            super().__init__(0.1 * factor)

    return Weak(2)


@pytest.mark.parametrize(
    ("field", "cause"),
    [
        (lambda: Isotropic(0.5, spectrum_class("Odd", shape=(object, np.exp))()), "Odd.shape is a ufunc"),
        (lambda: Isotropic(0.5, spectrum_class("Odd", edges=(list, None))([1, 2])), "is a list.*tuples"),
        (lambda: Isotropic(0.5, spectrum_class("Odd", spectrum=(Spectrum, BendOver()))()), "is a BendOver"),
        (lambda: Isotropic(0.5, spectrum_class("Odd", seed=(int, 1))()), "seed is already the name"),
        (lambda: Isotropic(0.5, spectrum_class("Odd", helicity=(float, 1.0))()), "helicity is already the name"),
        (lambda: type("Odd", (PowerLaw,), {"density": abs}), "never reads its density"),
        (own_constructor, "Weak has an __init__ of its own"),
    ],
)
def test_what_cannot_be_stored_is_an_error(field, cause):
    with pytest.raises(ReplicateError, match=cause):
        replicate.simulate(0.3, field=field(), **TINY)


@pytest.mark.parametrize("named", [False, True])
def test_a_call_builds_its_field_once(named, tmp_path, monkeypatch):
    built, check = [], Isotropic.__post_init__
    monkeypatch.setattr(Isotropic, "__post_init__", lambda self: built.append(self) or check(self))
    for _ in ("made", "read again"):
        field = {"eta": 0.5} if named else {"field": Isotropic(0.5)}
        result = replicate.simulate(0.3, **field, out=tmp_path / "run.h5", **TINY)
        result.trajectories(), result._repr_html_()
    assert len(built) == 2
