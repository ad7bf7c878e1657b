"""What knows nothing of pensions: jobs, mail, page parts, and tables, charts and documents."""
