"""One table of ties as a log: its rows, and the columns that say who, when and for how long."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from tpd_core.formats import headings
from tpd_core.formats.draft import Draft
from tpd_core.formats.graphs.tokens import cell_value
from tpd_core.formats.headings import first_named, key_of
from tpd_core.formats.import_report import some_of
from tpd_core.formats.options import BLANK_ENDS, AmbiguousFile, choice
from tpd_core.formats.tables.columns.heading_words import DURATIONS, words_of
from tpd_core.formats.tables.columns.kinds import Kind
from tpd_core.formats.tables.columns.phone_numbers import refuse_rounded
from tpd_core.formats.tables.logs.entries import entries_of
from tpd_core.formats.tables.logs.timing import Timing, timing_of
from tpd_core.formats.tables.table import Frame, Row, Table
from tpd_core.formats.tables.tie_list import Body, body_of, ends_of
from tpd_core.formats.values import is_number, quoted, text_of
from tpd_core.model.errors import InputError
from tpd_core.model.text import counted

# The end that a handset's log leaves out, until it is named. No cell can spell it.
OWNER = "\0"

# What operators and handsets write in place of a number.
_NO_NUMBER = words_of("na 0 null none nan unknown private withheld anonymous restricted") | {
    "",
    "privatenumber",
}
_HIDDEN_ON_ANDROID = ("-1", "-2", "-3")
_ONESELF = ("me", "you", "self", "owner")
_COUNTS = words_of("count calls contacts messages texts emails transfers transactions interactions frequency")
_WITH_COUNTS = words_of("number no num n of total call contact message sms txn transaction")
_WHOLE_COUNT = re.compile(r"([0-9]{1,9})(?:\.0+)?")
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
    names: dict[str, str]  # by id
    zero_column: int | None = None  # where a 0 says that the row is no tie
    counts: list[int] | None = None  # how many contacts each row stands for, if a column says
    owner: str = ""  # of a log with one end
    file: str = ""
    about: list[list[tuple[int, str]]] = field(init=False)
    others: list[tuple[int, str]] = field(init=False)

    def __post_init__(self) -> None:
        is_one = self.ends[0] == self.ends[1]
        self.about = [[] if is_one else _columns_about(self.body.names, end, self.ends) for end in self.ends]
        taken = {*self.ends, *(at for found in self.about for at, _ in found)}
        self.others = [(at, name) for at, name in enumerate(self.body.names) if at not in taken]

    @property
    def describes(self) -> bool:
        """Whether its other columns can give a name, a capability or a strength."""
        return any(self.about) or bool(self.names) or self.weight_column is not None

    def rename(self, ids: Mapping[str, str]) -> None:
        self.sources, self.targets = ([ids.get(p, p) for p in side] for side in (self.sources, self.targets))
        self.names = {ids.get(person, person): name for person, name in reversed(self.names.items())}
        self.owner = ids.get(self.owner, self.owner)

    def place(self, row: Row) -> str:
        return f"{self.file}: {row.place}" if self.file else row.place


def read_log(frame: Frame, draft: Draft, people: Sequence[Table] = ()) -> Log:
    body = body_of(frame, draft)
    if body.header:
        _check_overflow(body)
    listed = {row.cell(0) for table in people for row in table.rows}
    are_listed = body.named_ends == (0, 1) and all(c.counts.keys() <= listed for c in body.columns[:2])
    ends = ends_of(body, draft, are_listed)
    entries = entries_of(body, ends, listed, draft)
    rows, (sources, targets) = entries.rows, _as_ids(entries.sources, entries.targets, listed, draft)
    timing = timing_of(body, ends, rows, draft)
    log = Log(body, ends, rows, sources, targets, timing, _weights(body, draft), entries.names)
    refuse_rounded(
        dict.fromkeys([*sources, *targets]),
        lambda text: next(
            row.place for row, *pair in zip(rows, sources, targets, strict=True) if text in pair
        ),
    )
    _find_owners_end(log, draft)
    _settle_blanks(log, draft)
    _settle_zeros(log, draft)
    _read_counts(log, draft)
    return log


def _check_overflow(body: Body) -> None:
    width = len(body.top)
    for row in body.rows if body.frame.width > width else ():
        is_bare_weight = width == 2 and len(row.cells) == 3 and is_number(row.cells[2])
        if not is_bare_weight:
            body.frame.check_overflow(row)


def _as_ids(
    sources: list[str], targets: list[str], listed: Collection[str], draft: Draft
) -> tuple[list[str], list[str]]:
    ids = [{cell: text_of(cell) for cell in set(cells)} for cells in (sources, targets)]
    for one, other in (ids, ids[::-1]):
        # pandas writes a column of whole numbers so as soon as it has a blank.
        is_padded = any(one) and all(re.fullmatch(r"(\d+\.0)?", text) for text in one.values())
        if is_padded and any(map(str.isdecimal, other)) and any(c not in listed for c in one if c):
            draft.notes.append("One end was written as 2.0 and the other as 2, which were read as the same.")
            one.update({cell: text.removesuffix(".0") for cell, text in one.items()})
            break
    return list(map(ids[0].__getitem__, sources)), list(map(ids[1].__getitem__, targets))


def _find_owners_end(log: Log, draft: Draft) -> None:
    """In a log with one end, most rows name one person, and the other is its owner."""
    columns = [log.body.column(end) for end in log.ends]
    oneself = {cell for column in columns for cell in column.counts if cell.lower() in _ONESELF}
    if sum(column.counts[cell] for column in columns for cell in oneself) < len(columns[0].cells):
        oneself = set()
    elif oneself and not draft.options.owner:
        draft.warnings.append(
            f"{some_of(oneself)} is one person in all the files, unless you name its owner."
        )
        return
    if not oneself and all(log.sources) and all(log.targets):
        return
    sources, targets = (["" if p in oneself else p for p in side] for side in (log.sources, log.targets))
    alone = Counter((bool(source), bool(target)) for source, target in zip(sources, targets, strict=True))
    has_both_ways = alone[True, False] and alone[False, True]
    if alone[True, False] + alone[False, True] <= alone[True, True] or not (
        has_both_ways or oneself or log.ends[0] == log.ends[1]
    ):
        return
    log.owner = OWNER
    log.sources = [source or OWNER for source in sources]
    log.targets = [target or (source and OWNER) for source, target in zip(sources, targets, strict=True)]
    if log.ends[0] == log.ends[1] and (names := log.body.column_of_names(log.ends[1])):
        log.others = [(at, heading) for at, heading in log.others if at != names.at]
        uses = Counter(row.number for row in log.rows)
        for row, person in zip(log.rows, targets, strict=True):
            if uses[row.number] == 1 and not _is_nobody(row.cell(names.at)):
                log.names.setdefault(person, text_of(row.cell(names.at)))


def _is_nobody(text: str) -> bool:
    return key_of(text) in _NO_NUMBER or text in _HIDDEN_ON_ANDROID


def _settle_blanks(log: Log, draft: Draft) -> None:
    if log.owner or any(log.body.column(end).kind is Kind.PHONE for end in log.ends):
        nobody = sorted(filter(_is_nobody, {*log.sources, *log.targets} - {"", OWNER}))
        if nobody and (log.owner or draft.options.blank_ends):
            draft.notes.append(f"These were read as blanks: {some_of(nobody)}.")
            log.rename(dict.fromkeys(nobody, ""))
        elif nobody:
            draft.warnings.append(
                f"These are no phone numbers, but each was read as one person: {some_of(nobody)}. "
                "Say what to do with a blank end, and they count as blanks."
            )
    if log.owner or draft.final_options.blank_ends or (all(log.sources) and all(log.targets)):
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


def _read_counts(log: Log, draft: Draft) -> None:
    """A summary has a column that says how many contacts each row stands for."""
    body, wanted = log.body, draft.options.count_column
    found = [
        at
        for at, name in log.others
        if words_of(name) & _COUNTS
        and words_of(name) <= _COUNTS | _WITH_COUNTS
        and body.column(at).kind is Kind.NUMBER
    ]
    if wanted == "" or not (wanted or found):
        return
    at = body.column_number(wanted) if wanted else found[0]
    read = {cell: _WHOLE_COUNT.fullmatch(cell or "1") for cell in {row.cell(at) for row in log.rows}}
    if odd := next((row for row in log.rows if not read[row.cell(at)]), None):
        if wanted:
            raise InputError(f"{odd.place} has {quoted(odd.cell(at))}, which is no number of contacts.")
        return
    numbers = {cell: int(whole[1]) for cell, whole in read.items() if whole}
    log.counts = [numbers[row.cell(at)] for row in log.rows]
    if 0 in numbers.values():  # A pair with nothing but zeros may still be a tie.
        pairs = list(map(frozenset, zip(log.sources, log.targets, strict=True)))
        totals = Counter(pair for pair, count in zip(pairs, log.counts, strict=True) if count)
        for first in {pair: row for row, pair in reversed([*enumerate(pairs)]) if not totals[pair]}.values():
            log.counts[first] = 1
    draft.understand(count_column=body.names[at])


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
    stems = ("target", stem) if stem in ("destination", "dest", "dst") else (stem,)
    words = {"name": "name", "label": "name", "capability": "capability"}
    meanings = {stem + word: meaning for stem in stems for word, meaning in words.items()}
    found = ((at, meanings.get(key_of(name))) for at, name in enumerate(names) if at not in ends)
    return [(at, meaning) for at, meaning in found if meaning]
