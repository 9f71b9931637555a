"""Tables and figures in each output format: plain text and Markdown, HTML, LaTeX, spreadsheets."""
