def test_a_study_runs_stops_and_resumes(visit):
    analyst = visit("Experiments")
    analyst.click("Run the study")
    analyst.wait_until(lambda: analyst.texts(".chart"))
    analyst.stop("Running the study")
    analyst.settle()
    assert not analyst.widget("Resume").disabled
