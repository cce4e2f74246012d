"""Words, figures, drawings and briefings: the same ones for the dashboard and for exports."""
