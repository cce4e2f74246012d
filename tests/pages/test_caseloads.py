NAME = "<b>North</b> *1*"


def test_switch_kind_name_a_team_pin_a_person_draw_save_and_reopen(visit):
    analyst = visit()
    analyst.settle()
    assert "is simpler to work" not in analyst.text
    analyst.click("Compare with a caseload for each team")
    analyst.sees("A caseload for each team is simpler to work, and would raise")
    analyst.choose("Kind of plan", "A caseload for each team")
    analyst.click("Compare with one pool for all teams")
    analyst.sees("One pool for all teams would cut")
    assert analyst.widget("Keep working") is None

    analyst.click("Each team's caseload")
    analyst.click("Name the teams")
    analyst.fill("Name of team 1", NAME)
    analyst.settle()
    assert NAME in analyst.texts(".tpd-caseloads table")[0]
    assert NAME in analyst.texts(".tpd-by-team")[0]
    second_team = analyst.texts(".tpd-caseloads table")[1]
    label = next(name for name in analyst.texts(".tpd-caseloads td bdi") if name in second_team)
    analyst.choose("Pin a person", label)
    analyst.click("Pin")
    analyst.sees("without them")
    assert f"{label} pinned" in analyst.texts(".tpd-caseloads table")[0]

    analyst.go("Schedule")
    analyst.click("Draw a schedule")
    analyst.sees("Tomorrow:")
    today = analyst.texts(".tpd-day")[0]
    assert NAME in today
    analyst.choose("Sheet for", "Team 2")
    sheet = analyst.download("Tasking sheet").decode()
    assert ("Team 2" in sheet, label in sheet) == (True, False)
    case = analyst.saved()
    assert [case.network.labels[person] for person in case.options.teams.pins] == [label]
    assert case.solution.plan.teams[0] == NAME

    other = visit("Schedule", case)
    assert other.texts(".tpd-day")[0] == today
    other.go("Plan")
    other.click("Each team's caseload")
    other.sees(f"{label} is pinned to {NAME}.")
    other.click("Unpin")
    other.settle()
    assert "pinned" not in other.text.lower()
    for title in ("Compare", "What if", "Network", "Briefing"):
        other.go(title)
        other.settle()
        assert other.texts(".tpd-error") == []
