"""Other tools' tables, recognised by their structure and restated as plain people and ties."""
