"""Records each algorithm's keys and outputs."""

from support.qgis_run import algorithm

from ..observing import value_used


def record_algorithm(name):
    made = algorithm(name)
    inputs = {each.key: each for each in made.inputs}
    return {
        "keys": {each.name(): _key(made, each, inputs.get(each.name())) for each in made.parameterDefinitions()},
        "outputs": {each.name(): each.type() for each in made.outputDefinitions()},
    }


def _key(made, definition, declared):
    if hasattr(declared, "options"):
        key = {"kind": "choice"}
    else:
        key = {"kind": next(each.__name__ for each in type(definition).__mro__ if each.__name__.startswith("Qgs"))}
    if layers := layer_types(definition):
        key["layers"] = layers
    if definition.flags() & definition.Flag.FlagOptional:
        key["optional in models"] = True
    if declared is not None and not declared.required:
        key["default"] = value_used(made, declared.key, None)
    if probes := _probes(definition, declared):
        key["takes"] = [[given, value_used(made, declared.key, given)] for given in probes]
    return key


def layer_types(definition):
    """The kinds of layer that an input takes, as numbers of QgsProcessing.SourceType."""
    if hasattr(definition, "layerType"):
        return [int(definition.layerType())]
    return [int(each) for each in definition.dataTypes()] if hasattr(definition, "dataTypes") else []


def _probes(definition, declared):
    """Values, as scripts give them, that span what a key takes."""
    if hasattr(declared, "options"):
        return [*declared.options, *([list(declared.options)] if declared.several else [])]
    if hasattr(declared, "low"):
        numbers = [declared.low, declared.high, *([] if declared.whole else [declared.low + 0.125])]
        return ["; ".join(map(str, numbers))] if definition.type() == "string" else numbers
    return {"boolean": [False, True], "string": ["text"], "field": ["text"]}.get(definition.type(), [])
