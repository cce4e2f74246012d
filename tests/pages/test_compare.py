from tests.cases import SIX


def test_todays_list_is_judged_and_kept(visit):
    analyst = visit("Compare", SIX)
    analyst.sees("Watch people at random")
    analyst.choose("Or enter today's watch list", "Cy")
    # With Cy watched, Di and Ed do 3 + 1 + 0.1 × 4.
    analyst.sees("Today's watch list: damage 4.40")
    assert analyst.texts(".tpd-watched")[-1] == "Cy"
    assert analyst.texts(".tpd-names")[-1] == "Di Ed"
    analyst.sees("The attacker's worst plot")
    analyst.click("The paper's own way to rotate: a fixed cycle")
    analyst.sees("Fixed cycle, favouring the most capable (WCM)")
    assert analyst.saved().todays_list == ("Cy",)
