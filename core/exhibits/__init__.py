"""Tables and charts, and writing them to pages, spreadsheets and documents."""
