"""What varies in a probabilistic analysis, from the deviations in the dialog and in MATERIALS."""

from __future__ import annotations

from ...engine.errors import InputError
from ...engine.places import quoted
from ...engine.site.materials import PROPERTIES
from ...engine.site.strength.drawdown import D_FIELD
from ...engine.studies.change import material_index
from ...engine.studies.probability import NO_WATER_TO_VARY, Draws, Scatter, correlated_pairs, latin_scores
from ...engine.studies.quantities import label_of
from ...engine.studies.sample_checks import FIXED_AT_ZERO
from .inputs import Inputs
from .site import SiteData


def read_scatters(inputs: Inputs, data: SiteData) -> list[Scatter]:
    site = data.site
    scatters = []
    for quantity in ("cohesion", "friction", "unit_weight"):
        if deviation := inputs[f"{quantity.upper()}_SD"]:
            material = material_index(site, inputs["MATERIAL"], quantity)
            on_slip = getattr(site, f"slip_{quantity}", None) is not None
            in_table = any(name == quantity and material in (None, index) for index, name in data.deviations)
            if in_table and not on_slip:
                raise InputError(
                    f"The deviation of {label_of(quantity).lower()} is given both in MATERIALS and as "
                    f"{quantity.upper()}_SD. Keep one."
                )
            scatters.append(Scatter(quantity, deviation, material, on_slip))
    scatters += [Scatter(quantity, deviation, index) for (index, quantity), deviation in data.deviations.items()]
    if inputs["WATER_SD"]:
        scatters.append(Scatter("water_level", inputs["WATER_SD"]))
    if not scatters:
        raise InputError(
            "Nothing varies. Give COHESION_SD, FRICTION_SD, UNIT_WEIGHT_SD or WATER_SD, or deviations in MATERIALS."
        )
    return scatters


def idle_scatter_warnings(inputs: Inputs, data: SiteData, scatters: list[Scatter]) -> list[str]:
    warnings = [
        f"SLIP_{name.upper()} overrides MATERIALS on the slip surface, so sd_{name} does not act there. Use "
        f"{name.upper()}_SD."
        for _, name in data.deviations
        if inputs[f"SLIP_{name.upper()}"] is not None and not inputs[f"{name.upper()}_SD"]
    ]
    undrained = [each.name for each in data.site.materials if each.value(D_FIELD.name) is not None]
    is_varied = any(each.quantity.startswith("drawdown") for each in scatters)
    if data.site.drawdown_table is not None and undrained and not is_varied:
        warnings.append(
            f"The undrained strength of {quoted(undrained)} in the drawdown hardly depends on c and φ, and does not "
            "vary, so the probability is too low. Give sd_drawdown_d and sd_drawdown_psi in MATERIALS."
        )
    if inputs["CORRELATION"] and not correlated_pairs(scatters):
        warnings.append("CORRELATION has no effect, as no soil has deviations of both c and φ.")
    return warnings


def read_draws(inputs: Inputs, data: SiteData) -> Draws:
    """The samples that all cells of a map share."""
    site, scatters, lognormal = data.site, read_scatters(inputs, data), inputs["DISTRIBUTION"] == "lognormal"
    if inputs["WATER_SD"] and not site.has_water_level and inputs["STORM"] is None:
        raise InputError(NO_WATER_TO_VARY)
    for warning in idle_scatter_warnings(inputs, data, scatters):
        inputs.warn(warning)
    for each in (each for each in scatters if lognormal and each.quantity in PROPERTIES and not each.on_slip):
        owners = site.materials if each.material is None else [site.materials[each.material]]
        if any(material.number(each.quantity) == 0 for material in owners):
            inputs.warn(FIXED_AT_ZERO.format(each.quantity))
    return Draws(scatters, latin_scores(scatters, inputs["SAMPLES"], inputs["SEED"], inputs["CORRELATION"]), lognormal)
