"""Results as strict JSON: infinity is "inf", and an undefined value is null."""

import json
import math
import sys
from typing import Any

import numpy as np


def results_json(results: dict[str, Any]) -> str:
    # Counts of cut sets run to thousands of digits, which Python declines to print by default.
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return json.dumps(_strict(results), allow_nan=False)
    finally:
        sys.set_int_max_str_digits(limit)


def _strict(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
