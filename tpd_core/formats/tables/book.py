"""The tables of one file: a text table, a workbook's sheets, or the files in a zip."""

from dataclasses import dataclass, field

from tpd_core.formats.tables.table import Table


@dataclass
class Book:
    """`hidden` names the tables that are read only on request, or if there are no others.

    With `has_own_people`, its table of people is read even beside a file of people.
    """

    format: str
    tables: list[Table]
    name: str = ""
    description: str = ""
    hidden: set[str] = field(default_factory=set)
    has_own_people: bool = False
