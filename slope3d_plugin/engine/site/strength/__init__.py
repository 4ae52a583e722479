"""The table of strength models. A new model is one file and one row; every analysis, search and map then has it."""

from . import mohr_coulomb
from .model import StrengthModel

MOHR_COULOMB = "mohr_coulomb"
STRENGTH_MODELS = {
    MOHR_COULOMB: StrengthModel("Mohr-Coulomb", mohr_coulomb.FIELDS, mohr_coulomb.envelope),
}
