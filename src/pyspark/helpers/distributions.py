"""The distributions behind p-values, which neither PySpark nor numpy has."""

from collections.abc import Callable
from itertools import count
from math import erfc, exp, inf, isnan, lgamma, log, log1p, nan, sqrt


def continued_fraction(start: float, term: Callable[[int], tuple[float, float]]) -> float:
    """start + a1 / (b1 + a2 / (b2 + …)), by Lentz's method. `term` gives each a and b."""
    value, above, below = start, start, 0.0
    for step in count(1):
        a, b = term(step)
        above, below = (b + a / above) or 1e-300, 1 / ((b + a * below) or 1e-300)
        value *= above * below
        if not abs(above * below - 1) > 1e-15:
            break
    return value


def gamma_tail(shape: float, x: float) -> float:
    """The share of a gamma distribution with rate 1 that lies above x."""
    if x <= 0 or x == inf:
        return float(x <= 0)
    front = exp(shape * log(x) - x - lgamma(shape))
    if x >= shape + 1:
        return front / continued_fraction(x + 1 - shape, lambda n: (n * (shape - n), x + 2 * n + 1 - shape))
    total = term = 1 / shape
    for step in count(1):
        term *= x / (shape + step)
        total += term
        if not term > total * 1e-17:
            break
    return 1 - front * total


def beta_cdf(a: float, b: float, x: float) -> float:
    if x <= 0 or x >= 1:
        return float(x >= 1)
    # The fraction converges fast only below the middle.
    is_mirrored = x > (a + 1) / (a + b + 2)
    if is_mirrored:
        a, b, x = b, a, 1 - x

    def term(step: int) -> tuple[float, float]:
        half = step // 2
        factor = -(a + half) * (a + b + half) if step % 2 else half * (b - half)
        return factor * x / ((a + step - 1) * (a + step)), 1.0

    front = exp(lgamma(a + b) - lgamma(a) - lgamma(b) + a * log(x) + b * log1p(-x))
    share = front / a / continued_fraction(1.0, term)
    return 1 - share if is_mirrored else share


def t_tail(t: float, freedom: float) -> float:
    """The chance that Student's t is at least this far from 0."""
    return nan if isnan(t) or not freedom > 0 else beta_cdf(freedom / 2, 0.5, freedom / (freedom + t * t))


def named_cdf(distribution: str, parameters: list[float]) -> Callable[[float], float]:
    first, last = parameters[0], parameters[-1]

    def normal(x: float) -> float:
        return erfc((first - x) / last / sqrt(2)) / 2

    functions: dict[str, Callable[[float], float]] = {
        "normal": normal,
        "lognormal": lambda x: normal(log(x)) if x > 0 else 0.0,
        "uniform": lambda x: min(1.0, max(0.0, (x - first) / (last - first))),
        "exponential": lambda x: 1 - exp(-first * max(x, 0)),
        "gamma": lambda x: 1 - gamma_tail(first, last * x),
        "beta": lambda x: beta_cdf(first, last, x),
    }
    return functions[distribution]
