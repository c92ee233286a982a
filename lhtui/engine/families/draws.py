"""The random numbers behind a spec.

A payoff is a hash of the game's key and the cell's number, so any part of a game can be drawn alone.
A spec must mean the same game on every machine for ever, so only integer operations and correctly
rounded float operations appear here: no logarithm or sine from a system library. The same
functions run on NumPy arrays and, compiled, on the kernel's vectors. **No result here may change.**
"""

from math import factorial, pi
from typing import Any

import numpy as np

Words = Any
"""Unsigned 64-bit integers: a scalar, an array or a vector."""
Doubles = Any
"""64-bit floats: an array or a vector."""

U64 = np.uint64
GOLDEN = U64(0x9E3779B97F4A7C15)
ONE = U64(0x3FF0000000000000)
ROOT_HALF = U64(0x3FE6A09E667F3BCD)
MANTISSA = U64((1 << 52) - 1)
TWO_TO_52 = U64(0x4330000000000000)
NORMAL_SCALE = 32
"""A normal payoff z is carried as 1.5 + z/32, which lies in [1, 2) because |z| < 9."""

LOG_TWO = 0.6931471805599453
# Taylor coefficients, highest power first. Each series is good to 1e-12 on its range.
ATANH = tuple(1 / power for power in range(15, 0, -2))
SINE = tuple((-1) ** (power // 2) / factorial(power) for power in range(17, 0, -2))
COSINE = tuple((-1) ** (power // 2) / factorial(power) for power in range(16, -1, -2))


def as_double(bits: Words) -> Doubles:
    return bits.view(np.float64)


def as_bits(value: Doubles) -> Words:
    return value.view(np.uint64)


def mix(word: Words) -> Words:
    """The output function of Steele, Lea and Flood's SplitMix64, with Stafford's constants."""
    word = (word ^ (word >> U64(30))) * U64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> U64(27))) * U64(0x94D049BB133111EB)
    return word ^ (word >> U64(31))


def stream_key(series: Words, index: Words, stream: Words) -> Words:
    """The key of stream 0 or 1 of game `index`. Cell c of a stream hashes the counter key + c·GOLDEN."""
    return mix(series + (index + index + stream) * GOLDEN)


def uniform(counter: Words) -> Doubles:
    """1 + u, with u a multiple of 2^-52 that is uniform on [0, 1)."""
    return as_double((mix(counter) >> U64(12)) | ONE)


def uniform_integer(counter: Words, choices: float) -> Doubles:
    """An integer that is uniform on 0 .. choices − 1."""
    return np.floor((uniform(counter) - 1.0) * choices)


def normal(first: Words, second: Words, along: float, across: float) -> Doubles:
    """1.5 + (along·z1 + across·z2)/32, for the Box-Muller pair z1, z2 of two counters."""
    radius = np.sqrt(logarithm(2.0 - uniform(first)) * -2.0)
    half_angle = (uniform(second) - 1.5) * pi
    square = half_angle * half_angle
    sine, cosine = polynomial(SINE, square) * half_angle, polynomial(COSINE, square)
    direction = (cosine * cosine - sine * sine) * along + (sine * cosine) * (2.0 * across)
    return radius * direction * (1.0 / NORMAL_SCALE) + 1.5


def logarithm(value: Doubles) -> Doubles:
    """The natural logarithm. With value = 2^e·f and f in [√½, √2), log f = 2 atanh((f − 1)/(f + 1))."""
    bits = as_bits(value) + (ONE - ROOT_HALF)
    exponent = as_double((bits >> U64(52)) | TWO_TO_52) - (2.0**52 + 1023.0)
    fraction = as_double((bits & MANTISSA) + ROOT_HALF)
    ratio = (fraction - 1.0) / (fraction + 1.0)
    return exponent * LOG_TWO + polynomial(ATANH, ratio * ratio) * ratio * 2.0


def polynomial(coefficients: tuple[float, ...], at: Doubles) -> Doubles:
    total = at * coefficients[0] + coefficients[1]
    for power in range(2, len(coefficients)):
        total = total * at + coefficients[power]
    return total
