"""From cells to records: schedules, reference data, members and other plain tables."""
