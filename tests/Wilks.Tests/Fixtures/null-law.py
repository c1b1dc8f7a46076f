"""Writes null-law.csv: tails of -2 ln(lambda) in 60-digit arithmetic, from the papers' moment formulas.

    python3 null-law.py > null-law.csv      (needs mpmath; takes some minutes)
"""
from mpmath import mp, mpf, mpc, cosh, sinh, exp, log, loggamma, pi, psi, sqrt

mp.dps = 60


def symmetry(test, k, n):
    """Wilks (1946), section 2: terms (sign, a, b) of E[exp(tW)] = exp(-st) prod (Gamma(a - bt) / Gamma(a))^sign."""
    rest = mpf((k - 1) * (n if test == "mvc" else n - 1)) / 2
    return [(1, mpf(n - i) / 2, n) for i in range(2, k + 1)] + [(-1, rest, n * (k - 1))], n * (k - 1) * log(k - 1)


def groups(p, sizes):
    """Equal covariance matrices in several groups, unmodified."""
    n = sum(sizes)
    terms = [(1, mpf(m - i) / 2, m) for m in sizes for i in range(1, p + 1)]
    terms += [(-1, mpf(n - len(sizes) + 1 - i) / 2, n) for i in range(1, p + 1)]
    return terms, p * (n * log(n) - sum(m * log(m) for m in sizes))


def derivative(law, order, t):
    terms, shift = law
    return sum(c * (-b) ** order * psi(order - 1, a - b * t) for c, a, b in terms) - (shift if order == 1 else 0)


def log_tail(law, w, upper):
    """The inversion integral, on a contour that passes on the tail's own side of 0."""
    terms, shift = law
    pole = min(a / b for c, a, b in terms if c > 0)
    low, high = mpf(-60), mpf(60)
    for _ in range(22):
        v = (low + high) / 2
        t0 = pole / (1 + exp(-v)) if upper else -exp(v)
        low, high = (low, v) if (derivative(law, 1, t0) - w - 1 / t0 > 0) == upper else (v, high)
    width = 1 / sqrt(derivative(law, 2, t0) + 1 / t0**2)
    constant = sum(c * loggamma(a) for c, a, _ in terms)
    step, values = mpf(1) / 32, []
    while len(values) < 9 or abs(values[-1]) > 1e-24 * abs(values[0]):
        u = len(values) * step
        t = t0 + width * mpc((cosh(u) - 1) / 2, sinh(u))
        k = sum(c * loggamma(a - b * t) for c, a, b in terms) - constant - shift * t
        values.append(exp(k - t * w) / t * mpc(cosh(u), -sinh(u) / 2))
    fine, coarse = ((sum(values[::by]) - values[0] / 2).real * by for by in (1, 2))
    assert abs(coarse / fine - 1) < 1e-11, "twice the step must give the same integral"
    return log(abs(fine) * width * step / pi)


cases = [(test, k, [n]) for test in ("mvc", "vc") for k in (2, 3, 10) for n in (k + 1, 30, 10**4, 10**9)]
cases += [("mvc", k, [n]) for k in (50, 500) for n in (k + 1, 4 * k, 10**9)]
cases += [("groups", 1, [2, 3]), ("groups", 4, [5, 9, 400]), ("groups", 20, [21, 10**9]), ("groups", 3, [10**8, 10**9])]
print("test,variables,sizes,statistic,tail,log")
for test, p, sizes in cases:
    law = groups(p, sizes) if test == "groups" else symmetry(test, p, sizes[0])
    mean, sd = derivative(law, 1, 0), sqrt(derivative(law, 2, 0))
    for w in [mean * exp(-z * sd / mean) for z in (30, 3, 0.2)] + [mean + z * sd for z in (0.2, 3, 30, 2000)]:
        w = float(mp.nstr(w, 9))
        tail = log_tail(law, mpf(w), w > mean)
        print(test, p, " ".join(map(str, sizes)), repr(w), "upper" if w > mean else "lower", mp.nstr(tail, 18), sep=",", flush=True)
