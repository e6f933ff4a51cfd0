import numpy as np

from metaframe import Run, Stop
from metaframe.core.session import Session


def new_run(problem, seed=1, **limits):
    return Run(problem, Stop(**limits), Session(np.random.default_rng(seed)))
