"""The gene symbols that a spreadsheet may have turned into a given date."""

from datetime import date, timedelta

from cytomine.regexes import lazy_regex

Gene = tuple[str, ...]
"""One gene's symbols, the one that looks like a date first."""

# Excel writes months in the language of the computer. January, June and July are no genes.
_MONTH_NAMES = {
    2: "feb february fév févr fev",
    3: "mar march mär märz mrz mars mrt maa",
    4: "apr april avr abr",
    5: "may mai mei mag maj",
    8: "aug august août ago",
    9: "sep sept september set",
    10: "oct october okt ott out",
    11: "nov november",
    12: "dec december dez déc dic des",
}
_MONTHS = {name: month for month, names in _MONTH_NAMES.items() for name in names.split()}
_WORD = r"([^\W\d_]{3,9})\.?"
_TIME = r"(?:[ T](?:0?0:00(?::00)?|12:00(?::00)? AM))?"
_DAY_FIRST = lazy_regex(rf"(\d\d?)(?:[-/ ]|\. ?){_WORD}(?:[-/ ](?:\d\d|\d{{4}}))?")
_MONTH_FIRST = lazy_regex(rf"{_WORD}(?:[-/ ](\d\d)| (\d\d?), \d{{4}})")
_YEAR_FIRST = lazy_regex(rf"((?:19|20)\d\d)([-/.])(\d\d?)\2(\d\d?){_TIME}")
_YEAR_LAST = lazy_regex(rf"(\d\d?)([-/.])(\d\d?)\2((?:19|20)\d\d|\d\d){_TIME}")
_DAY_ZERO = date(1899, 12, 30)
_SERIAL = lazy_regex(r"(3[6-9]|4\d)\d{3}(\.0)?")
"""The days from 1998 to 2036."""


def genes_of_date(text: str) -> list[Gene]:
    """Empty if this is no date that a symbol turns into."""
    days = _days(text)
    return _well_known(days) or [
        (f"{_MONTH_NAMES[month][:3].upper()}{number}",)
        for month, number in days
        if month in _MONTH_NAMES and 0 < number <= 31
    ]


def genes_of_serial(text: str) -> list[Gene]:
    """A date whose format was lost is a count of days, such as 44256."""
    if not _SERIAL.fullmatch(text):
        return []
    day = _DAY_ZERO + timedelta(int(text[:5]))
    return _well_known(_readings(day.year, day.month, day.day))


def _days(text: str) -> list[tuple[int, int]]:
    """Each month and number that may have been typed."""
    if match := _DAY_FIRST.fullmatch(text):
        return [(_MONTHS.get(match[2].lower(), 0), int(match[1]))]
    if match := _MONTH_FIRST.fullmatch(text):
        number = match[2] or match[3]
        is_worm_gene = match[1].islower() and number[0] != "0"  # set-12
        return [] if is_worm_gene else [(_MONTHS.get(match[1].lower(), 0), int(number))]
    if match := _YEAR_FIRST.fullmatch(text):
        return _readings(int(match[1]), int(match[3]), int(match[4]))
    if match := _YEAR_LAST.fullmatch(text):
        one, other, year = int(match[1]), int(match[3]), int(match[4])
        if match[2] == "." and len(match[4]) == 2 and len(match[1] + match[3]) < 4:
            return []  # Rather a numbering, such as 1.3.12.
        year += 2000 * (year < 100)
        month_first = [] if match[2] == "." else _readings(year, one, other)
        return sorted({*_readings(year, other, one), *month_first})
    return []


def _readings(year: int, month: int, day: int) -> list[tuple[int, int]]:
    """In some countries Excel takes the number for a year, and SEPT2 for 1 September 2002."""
    return [(month, day)] + [(month, year - 2000)] * (day == 1 and 2001 < year <= 2015)


def _well_known(days: list[tuple[int, int]]) -> list[Gene]:
    """The mammalian families, with the symbols that they were given in 2020 to be safe from Excel."""
    genes: list[Gene] = []
    for month, number in days:
        if month == 3 and 1 <= number <= 11:
            genes.append((f"MARCH{number}", f"MARCHF{number}"))
        if month == 3 and 1 <= number <= 2:
            genes.append((f"MARC{number}", f"MTARC{number}"))
        if month == 9 and 1 <= number <= 14:
            genes.append((f"SEPT{number}", f"SEPTIN{number}", f"SEP{number}"))
        if (month, number) == (9, 15):
            genes.append(("SEP15", "SELENOF"))
        if (month, number) == (12, 1):
            genes.append(("DEC1", "DELEC1"))
    return genes
