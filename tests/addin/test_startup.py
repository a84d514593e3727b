"""The command line's short start leaves NumPy and SciPy whole."""

import subprocess
import sys

SCRIPT = """
import sys
from bugcurve_addin.cli.startup import put_off_numpy_extras
put_off_numpy_extras()
import numpy as np
from scipy import special

assert np.median([1.0, 2.0, 9.0]) == 2 and np.unique([2, 1, 2]).tolist() == [1, 2]
assert special.ndtr(0) == 0.5 and "normal" in special.ndtr.__doc__
masked = np.ma.masked_array([1, 2], [True, False])
assert np.ma.is_masked(masked) and np.ma is sys.modules["numpy.ma"]
from scipy.optimize import brentq
assert abs(brentq(lambda x: x - 1, 0, 3) - 1) < 1e-9
"""


def test_what_was_put_off_still_works():
    subprocess.run([sys.executable, "-c", SCRIPT], check=True)
