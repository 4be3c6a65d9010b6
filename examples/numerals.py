"""Numbers as spreadsheets write them: with a decimal point or comma, and grouped digits."""

import re
from dataclasses import dataclass
from decimal import Decimal

from database import DemoError

MARK_NAMES = {".": "point", ",": "comma"}
SPACES = " '\u2019\u00a0\u2009\u202f"
NUMBER = {
    mark: re.compile(
        rf"[-+]?(?=[{mark}]?[0-9])"
        rf"([0-9]*|[1-9][0-9]{{0,2}}(?P<group>[{other}{SPACES}])[0-9]{{3}}((?P=group)[0-9]{{3}})*)"
        rf"([{mark}][0-9]*)?(e[-+]?[0-9]{{1,3}})?|[-+]?inf(inity)?", re.IGNORECASE)
    for mark, other in ((".", ","), (",", "."))
}
# Also what was meant as a number: "12 km", "$3.50", "(4)", "1:30", "NaN".
NUMBER_LIKE = re.compile(r"[\W\d]*\d[\W\d]*[^\W\d]{0,3}\W?|[A-Z]{3}\s[\W\d]+|(?i:nan)")


def parse(cell: str, mark: str) -> str | None:
    """Returns the number in PostgreSQL's spelling, or None if it is none under this mark."""
    cell = cell.replace("\u2212", "-")
    match = NUMBER[mark].fullmatch(cell)
    if not match:
        return None
    return cell.replace(match["group"] or " ", "").replace(",", ".")


@dataclass
class Column:
    name: str
    lines: list[int]
    cells: list[str]

    def locate(self, index: int) -> str:
        return f'line {self.lines[index]}, column {self.name}: "{self.cells[index]}"'

    def holds_numbers(self) -> bool:
        return any(parse(cell, ".") or NUMBER_LIKE.fullmatch(cell) for cell in self.cells)

    def as_ids(self, mark: str) -> list[str]:
        ids = []
        for index, cell in enumerate(self.cells):
            number = parse(cell, mark)
            if number and "e" in number.lower():
                raise DemoError(f"{self.locate(index)} may have lost digits; "
                                "format the column as whole numbers and save it again")
            value = Decimal(number or "Infinity")
            if not -2**63 <= value < 2**63 or value != int(value):
                raise DemoError(f"{self.locate(index)} is not a whole number of at most 64 bits")
            ids.append(str(int(value)))
        return ids

    def as_costs(self, mark: str, may_be_empty: bool) -> list[str]:
        costs = []
        for index, cell in enumerate(self.cells):
            number = parse(cell, mark)
            if number is None and (cell or not may_be_empty):
                raise DemoError(f"{self.locate(index)} is not a plain number with a decimal "
                                f"{MARK_NAMES[mark]}; correct it, or leave the column out by "
                                "naming the others in OBJECTIVES")
            costs.append(number or "")
        return costs


def find_decimal_mark(columns: list[Column], delimiter: str) -> str:
    """Decides by the cells that only one mark can explain, such as 0,5 and 1,234.5."""
    proof: dict[str, str] = {}
    doubt: dict[str, str] = {}
    for column in columns:
        for index, cell in enumerate(column.cells):
            if "." not in cell and "," not in cell:
                continue
            marks = [mark for mark in MARK_NAMES if parse(cell, mark)]
            if len(marks) == 1 and marks[0] not in proof:
                proof[marks[0]] = column.locate(index)
            # Where commas part the cells, 1.234 is ordinary CSV.
            elif len(marks) == 2 and not doubt and (delimiter != "," or "," in cell):
                doubt[cell] = column.locate(index)
    if len(proof) == 2:
        raise DemoError(f"the file mixes decimal points ({proof['.']}) and commas ({proof[',']})")
    if doubt and not proof:
        raise DemoError(f"{doubt.popitem()[1]} could hold decimals or thousands; "
                        "say which mark is the decimal one with DECIMAL=. or DECIMAL=,")
    return next(iter(proof), ".")
