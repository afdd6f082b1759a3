"""Numbers as the report prints them."""

import math
from functools import lru_cache

DIGITS = 4  # significant: enough to repeat a check on a calculator
SMALLEST, LARGEST = 1e-5, 1e10  # beyond these, a power of ten is easier to read
NO_VALUE = "–"
GROUP = "\u202f"  # a narrow space between thousands, which no country takes for a decimal point


def fixed(value: float, decimals: int = 0) -> str:
    if not math.isfinite(value):
        return _not_finite(value)
    if abs(value) >= LARGEST:
        return _scientific(value)
    value = round(float(value), decimals) + 0.0  # never "-0.0"
    grouping = "," if abs(value) >= 10_000 else ""
    return f"{value:{grouping}.{decimals}f}".replace(",", GROUP).replace("-", "−")


@lru_cache(maxsize=4096)  # the ticks of graphs repeat
def significant(value: float) -> str:
    """To `DIGITS` figures, without trailing zeros, and with every figure before the point."""
    if not math.isfinite(value) or value == 0:
        return fixed(value)
    if not SMALLEST <= abs(value) < LARGEST:
        return _scientific(value)
    text = fixed(value, max(DIGITS - 1 - math.floor(math.log10(abs(value))), 0))
    return text.rstrip("0").rstrip(".") if "." in text else text


def ratio(value: float, passes: bool) -> str:
    """A failing ratio never rounds down to 1.00."""
    if 999 < value < math.inf:
        return ">999"
    return fixed(value if passes else max(value, 1.01), 2 if value < 10 else 0)


def percent(share: float, decimals: int = 1) -> str:
    return f"{fixed(100 * share, decimals)}%"


def with_unit(value: float, unit: str) -> str:
    return significant(value) + ("" if unit in ("", "-") else f"\u00a0{unit}")


def _scientific(value: float) -> str:
    mantissa, exponent = f"{value:.{DIGITS - 1}e}".split("e")
    power = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{significant(float(mantissa))}×10{power}"


def _not_finite(value: float) -> str:
    return "NaN" if math.isnan(value) else "∞" if value > 0 else "−∞"
