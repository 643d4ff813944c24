"""The units of time that RelDesk can convert between. A project's unit may also be any other word, such as cycles."""

USUAL_UNITS = ("s", "min", "h", "d", "week", "month", "year", "cycle", "km")

# A year is 365 days, and a month a twelfth of it, as is usual in reliability work.
_SPELLINGS = {
    1 / 3_600_000: "ms millisecond milliseconds",
    1 / 3600: "s sec secs second seconds sek sekunde sekunden 초",
    1 / 60: "min mins minute minutes minuten 분",
    1.0: "h hr hrs hour hours std stunde stunden heure heures 시간",
    24.0: "d day days tag tage jour jours 일",
    168.0: "wk wks week weeks woche wochen 주",
    730.0: "mo month months monat monate 개월 월",
    1000.0: "kh khr khrs",
    8760.0: "a y yr yrs year years annum jahr jahre an ans 년",
}
_HOURS = {word: hours for hours, words in _SPELLINGS.items() for word in words.split()}


def hours_in(unit: str) -> float | None:
    """How many hours one of the unit is; None if it is not a unit of time."""
    return _HOURS.get(unit.strip().casefold().removesuffix("."))
