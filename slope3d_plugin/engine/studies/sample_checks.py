"""What an engineer should know before trusting a probability of failure."""

from __future__ import annotations

from .probability import Sampled

_NOTABLE_CLIPPED_SHARE = 0.01
_FEWEST_FAILURES = 10  # of fewer, the probability's standard error is over a third of it
FIXED_AT_ZERO = "Where {} is 0, it does not vary: a lognormal value needs a mean above 0."


def sample_warnings(found: Sampled) -> list[str]:
    count = found.fs.size
    warnings = [FIXED_AT_ZERO.format(name) for name in found.fixed]
    if len(found.idle) == found.values.shape[1] and not found.fixed:
        names = ", ".join(dict.fromkeys(each.quantity for each in found.idle))
        warnings.append(
            f"FS does not depend on what varies ({names}), so this probability means nothing. Give a deviation for "
            "what the slip surface runs through."
        )
    if found.unsolved:
        warnings.append(
            f"{found.unsolved} of {count} samples have no solution. They are counted as failures; try another METHOD."
        )
    if found.clipped > _NOTABLE_CLIPPED_SHARE * count:
        warnings.append(
            f"{found.clipped} of {count} samples fell outside a property's range and were set to its limit. Consider "
            "lognormal."
        )
    if found.failures < _FEWEST_FAILURES:
        warnings.append(
            f"Only {found.failures} of the samples failed, so the probability is rough: quote the interval, or take "
            "more SAMPLES."
        )
    return warnings
