"""What the studies' charts and tables are made from and into. Like them, it needs no window."""

from collections.abc import Mapping
from typing import Any

# Plain values by name, such as those of one solution by measure.
Values = Mapping[str, Any]
# The headings, and the rows.
Table = tuple[list[str], list[list[object]]]
