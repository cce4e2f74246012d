"""One table of ties as a log: its rows, and the columns that say who, when and for how long."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from tpd_core.formats import headings
from tpd_core.formats.draft import Draft
from tpd_core.formats.graphs.tokens import cell_value
from tpd_core.formats.headings import first_named, key_of
from tpd_core.formats.import_report import some_of
from tpd_core.formats.limits import check_limit
from tpd_core.formats.options import BLANK_ENDS, AmbiguousFile, choice
from tpd_core.formats.tables.columns.ends import CONTACT_SEPARATORS, list_separator, parts_of
from tpd_core.formats.tables.columns.heading_words import DURATIONS, words_of
from tpd_core.formats.tables.columns.kinds import Kind
from tpd_core.formats.tables.columns.phone_numbers import refuse_rounded
from tpd_core.formats.tables.logs.timing import Timing, timing_of
from tpd_core.formats.tables.table import Frame, Row, Table
from tpd_core.formats.tables.tie_list import Body, body_of, ends_of
from tpd_core.formats.values import is_number, quoted, text_of
from tpd_core.model.text import counted

# What operators write in place of a number.
_NO_NUMBER = {
    "",
    "na",
    "0",
    "null",
    "none",
    "nan",
    "unknown",
    "private",
    "withheld",
    "anonymous",
    "restricted",
}
_PAIRS_OF_A_TRIANGLE = 3


@dataclass
class Log:
    """`sources` and `targets` have an id for each of `rows`, which is empty where there is nobody."""

    body: Body
    ends: tuple[int, int]
    rows: list[Row]
    sources: list[str]
    targets: list[str]
    timing: Timing
    weight_column: int | None
    zero_column: int | None = None  # where a 0 says that the row is no tie
    file: str = ""
    about: list[list[tuple[int, str]]] = field(init=False)
    others: list[tuple[int, str]] = field(init=False)

    def __post_init__(self) -> None:
        self.about = [_columns_about(self.body.names, end, self.ends) for end in self.ends]
        taken = {*self.ends, *(at for found in self.about for at, _ in found)}
        self.others = [(at, name) for at, name in enumerate(self.body.names) if at not in taken]

    @property
    def describes(self) -> bool:
        """Whether its other columns can give a name, a capability or a strength."""
        return any(self.about) or self.weight_column is not None

    def place(self, row: Row) -> str:
        return f"{self.file}: {row.place}" if self.file else row.place


def read_log(frame: Frame, draft: Draft, people: Sequence[Table] = ()) -> Log:
    body = body_of(frame, draft)
    if body.header:
        _check_overflow(body)
    ends = ends_of(body, draft)
    rows, targets = _one_contact_a_row(body, ends, draft)
    sources, targets = _as_ids([row.cell(ends[0]) for row in rows], targets, draft, people)
    log = Log(body, ends, rows, sources, targets, timing_of(body, ends, rows, draft), _weights(body, draft))
    refuse_rounded(
        dict.fromkeys([*sources, *targets]),
        lambda text: next(
            row.place for row, *pair in zip(rows, sources, targets, strict=True) if text in pair
        ),
    )
    _settle_blanks(log, draft)
    _settle_zeros(log, draft)
    return log


def _check_overflow(body: Body) -> None:
    width = len(body.top)
    for row in body.rows if body.frame.width > width else ():
        is_bare_weight = width == 2 and len(row.cells) == 3 and is_number(row.cells[2])
        if not is_bare_weight:
            body.frame.check_overflow(row)


def _one_contact_a_row(body: Body, ends: tuple[int, int], draft: Draft) -> tuple[list[Row], list[str]]:
    """A row that lists several contacts comes once for each."""
    mark, (source, target) = draft.options.split_contacts, map(body.column, ends)
    if mark is None:
        mark = list_separator(source, target)
        unsure = (m for m in CONTACT_SEPARATORS[:3] if not any(m in cell for cell in source.counts))
        lists = {m: [cell for cell in target.counts if m in cell] for m in unsure}
        maybe = next((m for m, cells in lists.items() if len(cells) > max(1, len(target.counts) / 3)), None)
        if maybe and not mark:
            draft.warnings.append(
                f"A cell such as {quoted(lists[maybe][0])} was read as one person. If it names several, "
                f"say that contacts are split at {maybe!r}."
            )
    if not mark:
        return body.rows, [row.cell(ends[1]) for row in body.rows]
    draft.understand(split_contacts=mark, blank_ends=draft.options.blank_ends or "keep")
    draft.notes.append(f"Cells of {body.title(ends[1])} were split at {mark!r} into several contacts.")
    split = [(row, part) for row in body.rows for part in parts_of(row.cell(ends[1]), mark) or [""]]
    check_limit(len(split), "rows")
    return [row for row, _ in split], [part for _, part in split]


def _as_ids(
    sources: list[str], targets: list[str], draft: Draft, people: Sequence[Table]
) -> tuple[list[str], list[str]]:
    ids = [{cell: text_of(cell) for cell in set(cells)} for cells in (sources, targets)]
    for one, other in (ids, ids[::-1]):
        # pandas writes a column of whole numbers so as soon as it has a blank.
        is_padded = any(one) and all(re.fullmatch(r"(\d+\.0)?", text) for text in one.values())
        if is_padded and any(map(str.isdecimal, other)) and not _are_listed(set(one) - {""}, people):
            draft.notes.append("One end was written as 2.0 and the other as 2, which were read as the same.")
            one.update({cell: text.removesuffix(".0") for cell, text in one.items()})
            break
    return list(map(ids[0].__getitem__, sources)), list(map(ids[1].__getitem__, targets))


def _are_listed(ids: set[str], people: Sequence[Table]) -> bool:
    """Whether a table of people spells them so in its first column, as TPD's own export does."""
    return ids <= {row.cell(0) for table in people for row in table.rows}


def _settle_blanks(log: Log, draft: Draft) -> None:
    if any(log.body.column(end).kind is Kind.PHONE for end in log.ends):
        nobody = sorted(text for text in {*log.sources, *log.targets} if text and key_of(text) in _NO_NUMBER)
        if nobody and draft.options.blank_ends:
            draft.notes.append(f"These were read as blanks: {some_of(nobody)}.")
            log.sources, log.targets = (
                ["" if text in nobody else text for text in side] for side in (log.sources, log.targets)
            )
        elif nobody:
            draft.warnings.append(
                f"These are no phone numbers, but each was read as one person: {some_of(nobody)}. "
                "Say what to do with a blank end, and they count as blanks."
            )
    if draft.final_options.blank_ends or (all(log.sources) and all(log.targets)):
        return
    rows = [row for row, *pair in zip(log.rows, log.sources, log.targets, strict=True) if not all(pair)]
    more = f", like {counted(len(rows) - 1, 'other')}" if len(rows) > 1 else ""
    raise AmbiguousFile(
        f"{rows[0].place} has an empty endpoint{more}: a tie needs two people.",
        [choice(label, draft.options, blank_ends=way) for way, label in BLANK_ENDS.items()],
    )


def _settle_zeros(log: Log, draft: Draft) -> None:
    """A list of all pairs gives 0 for those who are not tied, but elsewhere a weak tie may have 0."""
    body, keep = log.body, draft.options.keep_zeros
    if keep:
        return
    has_weights = body.header or set(log.ends) == {0, 1}
    named = [at for at, _ in log.others if has_weights and at == log.weight_column]
    lists_every_pair = len(log.others) <= 3 and _lists_every_pair(log)
    marks = [
        at for at, _ in log.others if lists_every_pair and body.column(at).kind in (Kind.NUMBER, Kind.FLAG)
    ]
    for at in named or marks:
        if words_of(body.names[at]) & DURATIONS:
            continue
        zeros = sum(is_zero(row.cell(at)) for row in log.rows)
        if not zeros:
            continue
        found = f"In {counted(zeros, 'row')}, {body.title(at)} is 0"
        if keep is False:
            log.zero_column = at
            draft.notes.append(f"{found}, which was read as no tie.")
        elif (
            zeros < len(log.rows)
            and key_of(body.names[at]) not in headings.STRENGTHS
            and lists_every_pair
            and len(log.rows) > _PAIRS_OF_A_TRIANGLE
            and not (draft.options.source_column and draft.options.target_column)
        ):
            raise AmbiguousFile(
                f"{found}, which may mean that the two are not tied.",
                [
                    choice("0 means no tie", draft.options, keep_zeros=False),
                    choice("Every row is a tie", draft.options, keep_zeros=True),
                ],
            )
        else:
            draft.warnings.append(f"{found}. Those rows were read as ties: say so if 0 means no tie.")
        return


def is_zero(cell: str) -> bool:
    return cell.lower() in ("no", "false") or (is_number(cell) and not cell_value(cell))


def _lists_every_pair(log: Log) -> bool:
    people = len({*log.sources, *log.targets})
    if people < 3 or not 0.45 * people * (people - 1) <= len(log.rows) <= people**2:
        return False
    listed = set(zip(log.sources, log.targets, strict=True))
    pairs = {frozenset(pair) for pair in listed if pair[0] != pair[1]}
    return len(listed) == len(log.rows) and len(pairs) >= 0.45 * people * (people - 1)


def _weights(body: Body, draft: Draft) -> int | None:
    """The column that may give strengths."""
    if wanted := draft.options.strength_column:
        draft.options = replace(draft.options, strength_column=body.names[body.column_number(wanted)])
    name = draft.options.strength_column or first_named(body.names, headings.WEIGHTS)
    return body.names.index(name) if name else None


def _columns_about(names: list[str], end: int, ends: tuple[int, int]) -> list[tuple[int, str]]:
    """Columns such as "source name", which describe the person at one end."""
    stem = re.sub("(id|number|phone)$", "", key_of(names[end]))
    meanings = {stem + "name": "name", stem + "label": "name", stem + "capability": "capability"}
    found = ((at, meanings.get(key_of(name))) for at, name in enumerate(names) if at not in ends)
    return [(at, meaning) for at, meaning in found if meaning]
