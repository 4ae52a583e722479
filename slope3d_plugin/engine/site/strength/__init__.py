"""The table of strength models. A new model is one file and one row; every analysis, search and map then has it."""

from . import barton_bandis, curve, hoek_brown, mohr_coulomb, power, undrained
from .model import StrengthModel

MOHR_COULOMB, UNDRAINED, IMPENETRABLE = "mohr_coulomb", "undrained", "impenetrable"
STRENGTH_MODELS = {
    MOHR_COULOMB: StrengthModel("Mohr-Coulomb", mohr_coulomb.FIELDS, mohr_coulomb.envelope),
    UNDRAINED: StrengthModel("Undrained", undrained.FIELDS, undrained.envelope, problem=undrained.problem),
    "hoek_brown": StrengthModel("Hoek-Brown", hoek_brown.FIELDS, tangent=hoek_brown.tangent),
    "barton_bandis": StrengthModel("Barton-Bandis", barton_bandis.FIELDS, tangent=barton_bandis.tangent),
    "power": StrengthModel("Power curve", power.FIELDS, tangent=power.tangent),
    "curve": StrengthModel("Curve of points", curve.FIELDS, tangent=curve.tangent, problem=curve.problem),
    IMPENETRABLE: StrengthModel("Impenetrable", ()),
}
