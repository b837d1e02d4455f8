"""A run's numbers, as `--json` prints them."""

from dataclasses import is_dataclass
from typing import TYPE_CHECKING, Any

from replicate.analysis import asymptotic, convergence, escapes, field_lines, tensor
from replicate.analysis.statistics import Measured
from replicate.measurements.kinds import measurements_of
from replicate.runs.moments import Run

if TYPE_CHECKING:
    from replicate.runs.physical import PhysicalInputs

OF_THE_TENSOR = "lambda_tensor lambda_tensor_err lambda_principal lambda_principal_err principal_axes".split()


def plain_parameters(run: Run) -> dict[str, Any]:
    values: dict[str, Any] = run.parameters.flat()
    return {name: value.plain() if is_dataclass(type(value)) else value for name, value in values.items()}


def _whole_tensor(run: Run) -> dict[str, Any]:
    """The principal values are given only where they say more than λ∥ and λ⊥."""
    found = dict.fromkeys(OF_THE_TENSOR)
    if "msd_tensor" not in run.moments or "perp" not in run.parameters.diffusive_axes:
        return found
    arrays = list(tensor.mean_free_path_tensor(run))
    if tensor.needs_more_than_two_numbers(run):
        paths, axes = tensor.principal(run)
        arrays += [*paths, axes]
    return found | {name: array.tolist() for name, array in zip(found, arrays, strict=False)}


def _coefficients(run: Run, physical: "PhysicalInputs | None", converged: bool, notes: list[str]) -> dict[str, Any]:
    """Any remarks on the coefficients are added to `notes`."""
    found: dict[str, Any] = dict.fromkeys(["lambda_par", "lambda_perp", "lambda_iso", "lambda_drift"])
    if run.parameters.field_lines:
        found |= {"kappa_fl_s": asymptotic.diffusion_coefficient(run, "perp"), "kappa_fl_z": None}
        if not field_lines.has_limit_in_z(run):
            notes.append(
                "κ_FL,z is not given: the lines wander along B0 as much as they advance, so d_FL(z) still grows"
            )
        elif converged:
            found["kappa_fl_z"] = field_lines.diffusion_coefficient_in_z(run)
    else:
        found |= {f"lambda_{axis}": asymptotic.mean_free_path(run, axis) for axis in asymptotic.AXES}
        if run.parameters.field.eta > tensor.NO_MEAN_FIELD:
            found["lambda_iso"] = asymptotic.isotropic_mean_free_path(run)
        if "drift" in run.moments:
            drift, error = tensor.drift_path(run)  # of a positive charge
            found["lambda_drift"] = Measured(drift * (physical.sign if physical else 1), error)
    if "perp" not in run.parameters.diffusive_axes:
        found["kappa_fl_s" if run.parameters.field_lines else "lambda_perp"] = None
    numbers: dict[str, Any] = {}
    for name, measured in found.items():
        numbers[name], numbers[f"{name}_err"] = map(float, measured) if measured else (None, None)
    if physical and not run.parameters.field_lines:
        length = run.parameters.field.correlation_length
        numbers |= physical.results({name: value / length for name, value in numbers.items() if value is not None})
    whole = _whole_tensor(run)
    if whole["lambda_principal"]:
        notes.append(
            "λ∥ and λ⊥ do not describe the transport in this field: use its principal values, or lambda_tensor"
        )
    return numbers | whole


def summarise(run: Run, physical: "PhysicalInputs | None" = None) -> dict[str, Any]:
    warnings, notes = convergence.warnings(run), list(convergence.notes(run.parameters))
    converged, is_escape = not warnings, run.parameters.sampling.region
    numbers = escapes.numbers(run, physical) if is_escape else _coefficients(run, physical, converged, notes)
    for measurement in measurements_of(run.parameters)[1:]:  # their doubts leave the mean free paths as they are
        warnings += measurement.warnings(run.moments)
    if physical and not run.parameters.field_lines:
        warnings += physical.warnings()
        notes += physical.notes
    return {
        **numbers,
        "converged": converged,
        "warnings": warnings,
        "notes": notes,
        "length_unit": run.parameters.field.unit.symbol,
        "correlation_length": run.parameters.field.correlation_length,
        **plain_parameters(run),
        "backend": run.provenance["backend"],
        "particle_steps": int(run.provenance["particle_steps"]),
        "push_seconds": run.provenance.get("push_seconds"),
    }
