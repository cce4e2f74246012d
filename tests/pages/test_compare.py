from tests.cases import SIX


def test_todays_list_is_judged_and_kept(visit):
    analyst = visit("Compare", SIX)
    analyst.sees("Watch people at random")
    analyst.choose("Today's watch list", "Cy")
    # With Cy watched, Di and Ed do 3 + 1 + 0.1 × 4.
    analyst.sees("Today's watch list: damage 4.40")
    assert analyst.texts(".tpd-watched")[-1] == "Cy"
    assert analyst.texts(".tpd-names")[-1] == "Di Ed"
    analyst.sees("The attacker's worst plot")
    analyst.settle()
    assert analyst.texts(".chart")[0].count(" · ") == 3 and "(" not in analyst.texts(".chart")[0]
    analyst.click("Show every rival")
    analyst.sees("Fixed cycle, favouring the most capable (WCM)")
    analyst.choose("Compare the plan with", "Always watch the best connected")
    analyst.sees("Always watch the best connected: damage")
    assert analyst.saved().todays_list == ("Cy",)
