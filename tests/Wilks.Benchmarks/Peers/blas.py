"""blas.py dsyrk|dpotrf FILE COLUMNS: prints OpenBLAS's best time on a file of doubles, and a number to check it by."""
import sys
import timeit

import numpy as np
from scipy.linalg import blas, lapack

routine, path, columns = sys.argv[1:]
transposed = np.fromfile(path).reshape(-1, int(columns)).T  # Fortran order, so that nothing is converted
if routine == "dsyrk":
    def work():
        return blas.dsyrk(1.0, transposed)
    upper = work()
    answer = 2 * upper.sum() - upper.trace()
else:
    def work():
        return lapack.dpotrf(transposed, lower=1, clean=0)[0]
    answer = 2 * np.log(work().diagonal()).sum()
timer = timeit.Timer(work)
calls = max(1, timer.autorange()[0] // 10)
print(min(timer.repeat(repeat=15, number=calls)) / calls, float(answer))
