"""What the dashboard's pages share. With app.py and pages/, the only code that uses Streamlit."""
