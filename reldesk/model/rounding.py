"""Round numbers, for the values that RelDesk proposes."""


def to_digits(number: float, digits: int = 3) -> float:
    """The nearest number that has only so many significant digits."""
    return float(f"{number:.{digits}g}")
