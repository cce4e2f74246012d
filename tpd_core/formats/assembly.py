"""From a draft to a network: which columns are names, capabilities, strengths and layout."""

import math
from collections.abc import Collection, Sequence

from tpd_core.formats import headings
from tpd_core.formats.amounts import amount_in, chance_in, decimal_mark
from tpd_core.formats.case.compression import check_can_be_saved
from tpd_core.formats.draft import Draft, Fields, columns_of
from tpd_core.formats.headings import first_named, picked
from tpd_core.formats.import_report import Imported, ImportReport, some_of, warnings_on_names
from tpd_core.formats.options import AmbiguousFile, choice
from tpd_core.formats.values import attribute_of, is_number, number_in, quoted, text_of
from tpd_core.model.errors import InputError
from tpd_core.model.network import Attribute, Network, Person, Positions, Tie
from tpd_core.model.text import counted, printable


def assemble(draft: Draft) -> Imported:
    person_columns = columns_of(draft.people.values())
    tie_columns = columns_of(record for records in draft.ties.values() for record in records)
    positions, layout_columns = _layout(draft, person_columns)
    people = _people(draft, person_columns, layout_columns)
    network = Network(people, _ties(draft, tie_columns), printable(draft.name), printable(draft.description))
    check_can_be_saved(network)
    strangers = [person for person in draft.people if person not in draft.listed] if draft.listed else []
    warnings = tuple(dict.fromkeys([*draft.warnings, *_doubts(draft), *warnings_on_names(network)]))
    report = ImportReport(
        format=draft.format,
        people=len(network.people),
        ties=len(network.ties),
        merged_directions=draft.counts["merged_directions"],
        merged_repeats=draft.counts["merged_repeats"],
        self_loops=draft.counts["self_loops"],
        only_in_ties=len(strangers),
        defaulted_capabilities=draft.counts["defaulted_capabilities"],
        notes=(*warnings, *dict.fromkeys(draft.notes), *_notes_on_changes(draft, strangers)),
        warnings=warnings,
        log=draft.log,
        respelled_numbers=draft.counts["respelled_numbers"],
        mass_mailings=draft.counts["mass_mailings"],
        understood=draft.final_options,
        person_columns=person_columns,
        tie_columns=tie_columns,
    )
    return Imported(network, positions, report)


def name_column_of(draft: Draft, columns: Sequence[str]) -> str | None:
    """The plainest name column, passing over one that holds only numbers or repeats the ids."""
    named = [column for key in headings.NAMES if (column := first_named(columns, [key]))]
    for column in named:
        names = ((person, text_of(record.fields.get(column))) for person, record in draft.people.items())
        if any(name and name != person and not is_number(name) for person, name in names):
            return column
    return named[0] if named else None


def _people(draft: Draft, columns: Sequence[str], layout_columns: Collection[str]) -> list[Person]:
    options = draft.options
    name = _chosen(columns, options.name_column, name_column_of(draft, columns))
    capability = _chosen(columns, options.capability_column, first_named(columns, headings.CAPABILITIES))
    if capability and options.capability_column:
        _check_holds_numbers(draft, capability)
    detection = _detection_column(draft, columns)
    used = {name, capability, detection, *layout_columns}
    if capability and capability != "coverage" and "coverage" in columns:
        used.add("coverage")
        draft.notes.append("The coverage of an earlier plan was left out.")
    if headings.TEAM in columns and headings.TEAM not in used:
        used.add(headings.TEAM)
        draft.notes.append("The teams of an earlier plan were left out.")
    decimal = decimal_mark((record.fields.get(capability or "") for record in draft.people.values()), draft)
    people, defaulted = [], []
    for person, record in draft.people.items():
        shown = text_of(attribute_of(_plain(record.fields.get(name)))) if name else ""
        what = f"the capability of {quoted(shown or person)}"
        amount = amount_in(record, capability, what, decimal) if capability else None
        if amount is None:
            defaulted.append(shown or person)
        what = f"the detection chance of {quoted(shown or person)}"
        chance = chance_in(record, detection, what) if detection else None
        others = _others(record.fields, used)
        people.append(Person(person, 1 if amount is None else amount, shown, others, chance))
    draft.counts["defaulted_capabilities"] = len(defaulted)
    draft.understand(name_column=name or options.name_column)
    draft.understand(capability_column=capability or options.capability_column)
    if defaulted and capability:
        count = counted(len(defaulted), "person", "people")
        draft.notes.append(f"A capability of 1 was assumed for {count} with none: {some_of(defaulted)}.")
    elif defaulted:
        draft.notes.append("No column was read as capability, so everyone starts with a capability of 1.")
    return people


def _check_holds_numbers(draft: Draft, column: str) -> None:
    values = [text for record in draft.people.values() if (text := text_of(record.fields.get(column)))]
    if values and not any(map(is_number, values)):
        raise AmbiguousFile(
            f"{quoted(column)} holds words, such as {quoted(values[0])}, and a capability must be a number. "
            "Open the network, and then give each word a figure: under Capability by rule on the Network "
            "page, or with --capability-rule.",
            [choice("Everyone counts 1 for now", draft.options, capability_column="")],
        )


def _detection_column(draft: Draft, columns: Sequence[str]) -> str | None:
    wanted = draft.options.detection_column
    column = _chosen(columns, wanted, first_named(columns, headings.DETECTIONS[:1]))
    if wanted is None and column and not _holds_chances(draft, column):
        return None
    draft.understand(detection_column=column or wanted)
    if column:
        draft.notes.append(f"Detection chances come from {quoted(column)}.")
    elif wanted is None and (unused := first_named(columns, headings.DETECTIONS)):
        draft.notes.append(f"The people's {quoted(unused)} was not used as their detection chance.")
    return column


def _holds_chances(draft: Draft, column: str) -> bool:
    """A column that nobody asked for must not refuse the file."""
    try:
        chances = [chance_in(record, column, "a chance") for record in draft.people.values()]
    except InputError as fault:
        draft.warnings.append(f"{quoted(column)} was kept as an attribute, and not used in the plan. {fault}")
        return False
    return any(chance is not None for chance in chances)


def _plain(value: object) -> object:
    return str(value) if isinstance(value, str) else value


def _chosen(columns: Sequence[str], wanted: str | None, detected: str | None) -> str | None:
    if wanted is None:
        return detected
    return picked(columns, wanted) if wanted else None


def _ties(draft: Draft, columns: Sequence[str]) -> list[Tie]:
    if draft.strengths:
        return [Tie(*ends, draft.strengths[ends], _others(r[0].fields, ())) for ends, r in draft.ties.items()]
    column = _strength_column(draft, columns)
    draft.understand(use_weights=column is not None, strength_column=column)
    if column is None:
        if weight := first_named(columns, headings.WEIGHTS):
            draft.notes.append(f"The ties' {quoted(weight)} was not used as strength, so every tie counts 1.")
        return [Tie(*ends, 1.0, _others(records[0].fields, ())) for ends, records in draft.ties.items()]
    decimal = decimal_mark((r.fields.get(column) for records in draft.ties.values() for r in records), draft)
    ties, blank, differing = [], 0, 0
    for ends, records in draft.ties.items():
        given = {amount_in(record, column, "the strength", decimal) for record in records}
        amounts = [amount for amount in given if amount is not None]
        blank += not amounts
        differing += len(amounts) > 1
        ties.append(Tie(*ends, max(amounts, default=1.0), _others(records[0].fields, (column,))))
    if any(tie.strength != 1 for tie in ties):
        draft.notes.append(f"Strengths come from {quoted(column)}.")
    if blank:
        draft.notes.append(f"A strength of 1 was assumed for {counted(blank, 'tie')} with none.")
    if differing:
        draft.notes.append(f"The largest strength was kept for {counted(differing, 'tie')} given several.")
    return ties


def _strength_column(draft: Draft, columns: Sequence[str]) -> str | None:
    options = draft.options
    if options.use_weights is False or not draft.ties:
        return None
    if options.strength_column:
        return picked(columns, options.strength_column)
    if options.use_weights:
        if weight := first_named(columns, headings.WEIGHTS):
            return weight
        known = f"Pick a strength column from: {some_of(columns, 20)}." if columns else "They have no values."
        raise InputError(f"The ties have no weights to use. {known}")
    column = first_named(columns, headings.STRENGTHS)
    if column is None:
        return None
    # A column of words, such as "strong" and "weak", is only an attribute.
    values = (text_of(record.fields.get(column)) for records in draft.ties.values() for record in records)
    return column if any(map(is_number, values)) else None


def _others(fields: Fields, used: Collection[str | None]) -> dict[str, Attribute]:
    return {
        printable(column.removeprefix(headings.ESCAPE)): attribute
        for column, value in fields.items()
        if column not in used and (attribute := attribute_of(value)) is not None
    }


def _layout(draft: Draft, columns: Sequence[str]) -> tuple[Positions, tuple[str, ...]]:
    across, down = first_named(columns, headings.XS), first_named(columns, headings.YS)
    if across is None or down is None:
        return {}, ()
    positions = {}
    for person, record in draft.people.items():
        x, y = (number_in(text_of(record.fields.get(column))) for column in (across, down))
        if x is None or y is None or not (math.isfinite(x) and math.isfinite(y)):
            return {}, ()
        positions[person] = (x, -y if draft.y_grows_upwards else y)
    # Some programs write the same place for everyone when there is no layout.
    is_layout = len(set(positions.values())) > 1 or len(positions) == 1
    return positions if is_layout else {}, (across, down)


def _notes_on_changes(draft: Draft, strangers: Sequence[str]) -> list[str]:
    notes = []
    if count := draft.counts["merged_directions"]:
        notes.append(f"Merged the two directions of {counted(count, 'tie')}.")
    if count := draft.counts["merged_repeats"]:
        notes.append(f"Merged {counted(count, 'repeat')} of a tie.")
    if count := draft.counts["self_loops"]:
        notes.append(f"Dropped {counted(count, 'self-loop')} (a tie from someone to themselves).")
    if strangers:
        people = counted(len(strangers), "person", "people")
        notes.append(f"Added {people} known only from ties: {some_of(strangers)}.")
    return notes


def _doubts(draft: Draft) -> list[str]:
    doubts = []
    if draft.people and not draft.ties and draft.understood.get("layout") != "people":
        doubts.append("No ties were found, so everyone stands alone.")
    elif draft.counts["self_loops"] > draft.counts["rows"] / 2 and draft.understood.get("layout") == "ties":
        doubts.append("Most ties in the file lead from someone to themselves.")
    if draft.repeated_people:
        doubts.append(
            f"Ambiguous duplicate: {some_of(draft.repeated_people)} is listed more than once. Entries with "
            "the same label were merged into one person; if they are different people, rename them."
        )
    return doubts
