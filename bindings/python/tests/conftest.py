import os

import numpy as np
import pytest

# Tests of the GPU name it.
os.environ["SPLINECAST_BACKEND"] = "cpu"


@pytest.fixture
def rng():
    return np.random.default_rng(1)
