"""How evenly a run reports its progress, and how soon it could be cancelled."""

import time

import numpy as np
from measure import report
from support.qgis_run import Feedback


class Timed(Feedback):
    """It notes when each step of progress came, and the longest wait between two looks at whether to cancel."""

    def __init__(self) -> None:
        super().__init__()
        self.steps: list[tuple[float, float]] = [(time.perf_counter(), 0.0)]
        self.looks = [time.perf_counter()]
        self.progressChanged.connect(lambda share: self.steps.append((time.perf_counter(), share)))

    def isCanceled(self) -> bool:  # noqa: N802 - QGIS's name
        self.looks.append(time.perf_counter())
        return False

    def report(self) -> None:
        moments, shares = np.array(self.steps).T
        lag = np.abs(shares - 100 * (moments - moments[0]) / np.ptp(moments)).max()
        report("The furthest that its progress is from its time, in per cent", lag, 20)
        report("The longest wait for a cancel, in seconds", np.diff(self.looks).max(), 2)
