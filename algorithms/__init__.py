"""One file per algorithm: declare, read, call the engine, write."""

from .design.backanalysis import BackAnalysisAlgorithm
from .design.designcheck import DesignCheck
from .design.displacement import Displacement
from .design.endeffects import EndEffects
from .design.geotextile import GeotextileAlgorithm
from .design.probability import Probability
from .design.sensitivity import Sensitivity
from .design.sideresistancechart import SideResistanceChart
from .maps.displacementmap import DisplacementMapAlgorithm
from .maps.infiniteslope import InfiniteSlope
from .maps.rainfallmap import RainfallMap
from .maps.scoremap import ScoreMap
from .maps.stabilitymap import StabilityMapAlgorithm
from .safety.hovland2d import Hovland2D
from .safety.hovland3d import Hovland3D
from .safety.mstab3d import Mstab3D
from .safety.perturbations3d import Perturbations3D
from .safety.sideresistance import SideResistance
from .safety.stability2d import Stability2D
from .safety.stability3d import Stability3D
from .search.critical2d import Critical2D
from .search.critical3d import Critical3D
from .search.criticalcircle import CriticalCircle
from .search.criticalsurface import CriticalSurface
from .site.boreholesite import BoreholeSite
from .site.definesite import DefineSite
from .site.earthworks import Earthworks
from .site.sectionsite import SectionSite
from .site.seepage import Seepage
from .start.examplesite import ExampleSite
from .surfaces.bodymesh import BodyMesh
from .surfaces.crosssections import CrossSections
from .surfaces.deposit import Deposit
from .surfaces.ellipsoidsurface import EllipsoidSurface
from .surfaces.groundmodel import GroundModelAlgorithm
from .surfaces.outlinesurface import OutlineSurface
from .surfaces.planarsurface import PlanarSurface
from .surfaces.profilesurface import ProfileSurface

ALGORITHMS = (
    ExampleSite,
    DefineSite,
    SectionSite,
    BoreholeSite,
    Earthworks,
    Seepage,
    GroundModelAlgorithm,
    EllipsoidSurface,
    PlanarSurface,
    ProfileSurface,
    OutlineSurface,
    CrossSections,
    BodyMesh,
    Deposit,
    Hovland3D,
    Hovland2D,
    Mstab3D,
    Perturbations3D,
    SideResistance,
    Stability3D,
    Stability2D,
    DesignCheck,
    BackAnalysisAlgorithm,
    Sensitivity,
    Probability,
    Displacement,
    SideResistanceChart,
    EndEffects,
    GeotextileAlgorithm,
    Critical2D,
    Critical3D,
    CriticalCircle,
    CriticalSurface,
    StabilityMapAlgorithm,
    InfiniteSlope,
    RainfallMap,
    DisplacementMapAlgorithm,
    ScoreMap,
)
