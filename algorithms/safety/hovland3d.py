"""Hovland's method on a whole body."""

from __future__ import annotations

from ...slope3d_plugin.layers.reading.cases import Case
from ...slope3d_plugin.toolbox.body_algorithm import BodyAlgorithm
from ...slope3d_plugin.toolbox.finding import Finding
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, side_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import Value


class Hovland3D(BodyAlgorithm):
    key = "hovland3d"
    title = "Hovland 3D"
    summary = "The factor of safety of a given slip surface by Hovland's method of columns, with a map of local FS."
    use_when = "for a first, conservative FS, and to see which part of a slide drives and which holds."
    avoid_when = "alone for a design, or under ponded water. It is typically 5 to 12 % low: compare methods in 3D."
    then = "Confirm the result with Compare methods in 3D."
    inputs = (*body_keys.BODY, *site_keys.SITE, *body_keys.SLIP, *side_keys.SIDES)
    own_values = (Value("RESISTING", "Resisting force (kN)"), Value("DRIVING", "Driving force (kN)"))

    def analyse(self, job: Job, case: Case) -> Finding:
        result = case.slide.solve("hovland", method_keys.options(job))
        return Finding(result, {value.key: result.details.get(value.key.lower()) for value in self.own_values})
