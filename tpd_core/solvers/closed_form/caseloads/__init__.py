"""The search for good caseloads."""
