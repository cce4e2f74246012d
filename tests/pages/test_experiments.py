def test_a_study_runs_stops_and_resumes(visit):
    analyst = visit("Experiments")
    analyst.click("Run the study")
    analyst.wait_until(lambda: analyst.texts(".chart"))
    analyst.stop("Running the study")
    analyst.settle()
    assert not analyst.widget("Resume").disabled

    analyst.click("Open a random network")
    analyst.fill("People", 6)
    analyst.click("Generate and open")
    analyst.sees("Watching 1 of 6 people")
