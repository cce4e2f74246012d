"""Logs that are split into overlapping files, and added in any order with edits between, come out whole."""

import datetime
import random
from collections import defaultdict
from dataclasses import replace

import pytest

import tpd_core as api
from tpd_core.formats import case_to_bytes
from tpd_core.model import edits
from tpd_core.model.attributes import with_attributes

PEOPLE = [f"07700 9001{number:02}" for number in range(12)]


def random_log(rng):
    """Few days and times, so that some calls are alike in everything."""
    pairs = [rng.sample(PEOPLE, 2) for _ in range(25)]
    days = [str(datetime.date(2030, 1, 1) + datetime.timedelta(rng.randrange(60))) for _ in range(8)]
    calls = [(*rng.choice(pairs), rng.choice(days), rng.choice(["09:00:00", "17:30:00"])) for _ in range(90)]
    return [(*call, int(call[2][-2:]) + len(call[3])) for call in calls]


def overlapping_files(rng, log):
    """An export has all the calls of a moment or none, and may write each from either end."""
    files = [[] for _ in range(rng.randint(2, 4))]
    homes = defaultdict(lambda: rng.sample(files, rng.randint(1, 2)))
    for one, other, *rest in log:
        for file in homes[frozenset((one, other)), *rest[:2]]:
            file.append(",".join([*rng.sample([one, other], 2), *map(str, rest)]))
    texts = ["\n".join(["Caller,Callee,Date,Time,Duration", *rows]) for rows in files if rows]
    return [api.Upload(f"{number}.csv", text.encode()) for number, text in enumerate(texts)]


def true_totals(log, now=str, since="", least=1):
    calls = defaultdict(list)
    for one, other, day, _, duration in log:
        if now(one) != now(other) and day >= since:
            calls[frozenset((now(one), now(other)))].append((day, duration))
    return {
        ends: (len(found), min(found)[0], max(found)[0], sum(duration for _, duration in found))
        for ends, found in calls.items()
        if len(found) >= least
    }


def totals(network):
    names = ("contacts", "first contact", "last contact", "total duration")
    return {t.ends: tuple(map(t.attributes.get, names)) for t in network.ties if "contacts" in t.attributes}


def reopened(case):
    again = api.open_case(api.Upload("case", case_to_bytes(case)))[0]
    assert again == case
    return again


@pytest.mark.parametrize("seed", range(25))
def test_any_order_gives_what_reading_together_gives(seed):
    rng = random.Random(seed)
    log = random_log(rng)
    files = overlapping_files(rng, log)
    options = api.ReadOptions(strength_from=rng.choice([None, "contacts", "duration"]))
    case = api.open_case(files[0], options=options)[0]
    for file in rng.sample(files, len(files)):
        case = reopened(api.add_records(case, file).case)
    assert totals(case.network) == true_totals(log)
    assert not case.records.person_edits and not case.records.tie_edits
    since = sorted(call[2] for call in log)[30]
    narrowed = api.narrow_records(case, since, min_contacts=2).case
    assert totals(narrowed.network) == true_totals(log, since=since, least=2)
    together = api.read_network(files, options=replace(options, since=since, min_contacts=2)).network
    assert set(narrowed.network.ids) == set(together.ids)
    strengths = {tie.ends: tie.strength for tie in together.ties}
    assert {tie.ends: tie.strength for tie in narrowed.network.ties} == pytest.approx(strengths)
    assert totals(api.narrow_records(narrowed).case.network) == true_totals(log)


class Analyst:
    """Edits a case, and remembers what must hold. Each person takes part in one edit at most."""

    def __init__(self, rng):
        self.rng, self.used, self.checks = rng, set(), []
        self.merged, self.out, self.cut, self.added = {}, set(), set(), set()

    def edit(self, case):
        network = case.network
        free = [person for person in network.ids if person not in self.used]
        if len(free) < 2:
            return case
        one, other = self.rng.sample(free, 2)
        ends, kind = frozenset((one, other)), self.rng.randrange(6)
        self.used |= ends if kind in (2, 3) else {one}
        if kind == 0:
            changed = with_attributes(replace(network.find(one), capability=7, name=f"N{one}"), {"Role": "x"})
            self.checks.append(lambda now: now.network.find(one) == changed)
            people = (changed if person.id == one else person for person in network.people)
            return replace(case, network=api.Network(people, network.ties))
        if kind == 1:
            self.out.add(one)
            return edits.remove_people(case, [one])
        if kind == 2:
            self.merged[other] = one
            self.checks.append(lambda now: now.network.find(other).id == one)
            return api.merge_people(case, one, other)
        if kind == 3 and ends in {tie.ends for tie in network.ties}:
            self.cut.add(ends)
            return replace(
                case, network=api.Network(network.people, (t for t in network.ties if t.ends != ends))
            )
        if kind == 3:
            self.added.add(ends)
            self.checks.append(lambda now: [t.strength for t in now.network.ties if t.ends == ends] == [3])
            return edits.connect(case, one, other, 3)
        if kind == 4:
            self.out.add(one)
            return api.mark_people(case, [one], "arrested")
        self.checks.append(lambda now: one in now.settings.cannot_watch)
        return edits.set_override(case, [one], "cannot_watch")


@pytest.mark.parametrize("seed", range(40))
def test_the_whole_log_and_every_edit_are_found(seed):
    rng = random.Random(seed)
    log, analyst = random_log(rng), Analyst(rng)
    files = overlapping_files(rng, log)
    case = api.open_case(files[0])[0]
    for file in rng.sample(files, len(files)):
        case = analyst.edit(analyst.edit(case))
        if rng.random() < 0.3:
            case = api.narrow_records(case, last_days=20).case
        case = reopened(api.add_records(case, file).case)
    case = api.narrow_records(case).case

    def now(person):
        return analyst.merged.get(person, person)

    # After a merge, like calls with each of the two are alike too, and two files may have one each.
    whole = {ends: total for ends, total in true_totals(log, now).items() if not ends & analyst.out}
    expected = {ends: total for ends, total in whole.items() if ends not in analyst.cut}
    found, kept = totals(case.network), set(analyst.merged.values())
    assert {tie.ends for tie in case.network.ties} == expected.keys() | analyst.added
    assert all(found[ends][1:3] == total[1:3] for ends, total in expected.items())
    assert all(found[ends] == total for ends, total in expected.items() if not ends & kept)
    assert set(case.network.ids) == {now(person) for call in log for person in call[:2]} - analyst.out
    assert all(check(case) for check in analyst.checks)

    for merged in analyst.merged:
        case = api.undo_merge(case, merged)
    marked = [mark.id for mark in case.records.marks]
    case, removed = api.unmark_people(case, marked), analyst.out - set(marked)
    whole = {ends: total for ends, total in true_totals(log).items() if not ends & removed}
    assert totals(case.network) == {ends: total for ends, total in whole.items() if ends not in analyst.cut}
